import { testPrinterWith } from "./printer.js";

testPrinterWith("clang");
