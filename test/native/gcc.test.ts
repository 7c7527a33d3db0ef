import { testPrinterWith } from "./printer.js";

testPrinterWith("gcc");
