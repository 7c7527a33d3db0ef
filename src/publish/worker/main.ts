// The worker of a published page, and each of its threads.
import { messageOf } from "../../model/runtime/kernel/fault.js";
import { type Job, serveOrders } from "../../pages/orders.js";
import { filmRun, isCrewThread, serveReplications } from "../../pages/studies.js";
import type { Alternative, Jobs } from "../protocol.js";
import { optionsFor, study } from "./study.js";
import { unpack } from "./unpack.js";

const animate: Job<Jobs, "animate"> = async ({ model, request, run, from }, send) => {
  const { file, host } = await unpack(model);
  const options = optionsFor(model, request, request.alternatives[run.alternative] as Alternative);
  send(filmRun(file, host, { ...options, firstReplication: run.replication }, from));
};

if (isCrewThread) serveReplications();
else serveOrders<Jobs>({ study, animate }, (error) => ({ message: messageOf(error) }));
