// What each thread of a pool runs for macros.
import { macroFrom } from "../macro/compile.js";
import type { CompiledMacro } from "../macro/interface.js";
import { isMacroError } from "../macro/runtime/batch.js";
import { serve } from "./crew/serve.js";
import { type MapAnswer, type MapBrief, type MapTask, packFault, unpackColumn } from "./protocol.js";

type MapArguments = Parameters<CompiledMacro["map"]>;

serve<MapBrief, MapTask>(({ recipe, method, shared }) => {
  const macro = macroFrom(recipe);
  const constants = shared.map((input) => (typeof input === "object" ? unpackColumn(input) : input));
  return ({ start, columns, faultsWanted }): MapAnswer => {
    const call = columns.map((column, place) => (column ? unpackColumn(column) : constants[place])) as MapArguments;
    if (method === "tryMap") {
      const { results, errors, failed } = macro.tryMap(...call);
      return { start, results, faults: errors.slice(0, faultsWanted).map((error) => packFault(error, start)), failed };
    }
    try {
      if (method === "map") return { start, results: macro.map(...call), faults: [], failed: 0 };
      const { state, variables } = macro.mapTable(...call);
      return { start, results: state, variables, faults: [], failed: 0 };
    } catch (error) {
      if (!isMacroError(error)) throw error;
      return { start, results: new Float64Array(), faults: [packFault(error, start)], failed: 1 };
    }
  };
});
