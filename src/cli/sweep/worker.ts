// What each thread of a sweep runs.
import { serve } from "../../parallel/crew/serve.js";
import { prepareSweep } from "./perform.js";

serve(prepareSweep);
