"""The systems of models.js in SimPy. `simpy_models.py MODEL JOBS SEED` prints the CPU time and the figures as JSON.

Each keeps the figures that a study would report, as running sums: the time in the system of each kind of job, and
how long each server works and is blocked.
"""

import json
import random
import sys
import time
from random import expovariate

import simpy


def source(env, count, rate, job, *args):
    for _ in range(count):
        env.process(job(*args))
        yield env.timeout(expovariate(rate))


def queue(env, jobs):
    desk = simpy.Resource(env)
    in_system = working = 0.0

    def job():
        nonlocal in_system, working
        arrived = env.now
        with desk.request() as request:
            yield request
            service = expovariate(1 / 0.8)
            yield env.timeout(service)
        working += service
        in_system += env.now - arrived

    env.process(source(env, jobs, 1, job))
    env.run()
    return {"timeInSystem": in_system / jobs, "working": working / env.now}


def line(env, jobs):
    stations = [simpy.Resource(env) for _ in range(5)]
    working = [0.0] * 5
    blocked = [0.0] * 5
    in_system = 0.0

    def job():
        nonlocal in_system
        arrived = env.now
        held = None
        for index, station in enumerate(stations):
            done = env.now
            request = station.request()
            yield request
            if held:
                stations[index - 1].release(held)
                blocked[index - 1] += env.now - done
            held = request
            service = expovariate(1 / 0.4)
            yield env.timeout(service)
            working[index] += service
        stations[-1].release(held)
        in_system += env.now - arrived

    env.process(source(env, jobs, 1, job))
    env.run()
    return {"timeInSystem": in_system / jobs, "working": working[0] / env.now, "blocked": blocked[0] / env.now}


def shop(env, jobs):
    steps = [(simpy.PreemptiveResource(env), 0.75), (simpy.PreemptiveResource(env), 0.6)]
    ordinary, rush = round(0.7 * jobs), round(0.3 * jobs)
    working = [0.0, 0.0]
    in_system = [0.0, 0.0]

    def job(is_rush):
        arrived = env.now
        for index, (server, mean) in enumerate(steps):
            left = expovariate(1 / mean)
            working[index] += left
            # The lower number goes first. A job that is interrupted keeps its place among its own kind.
            priority = (not is_rush, env.now)
            while left > 0:
                with server.request(priority) as request:
                    began = None
                    try:
                        yield request
                        began = env.now
                        yield env.timeout(left)
                        left = 0
                    except simpy.Interrupt:
                        if began is not None:
                            left -= env.now - began
        in_system[is_rush] += env.now - arrived

    env.process(source(env, ordinary, 0.7, job, False))
    env.process(source(env, rush, 0.3, job, True))
    env.run()
    return {"timeInSystem": in_system[0] / ordinary, "rushTime": in_system[1] / rush, "workPerJob": working[0] / jobs}


name, count, seed = sys.argv[1:]
random.seed(int(seed))
start = time.process_time()
figures = {"queue": queue, "line": line, "shop": shop}[name](simpy.Environment(), int(count))
print(json.dumps({"seconds": time.process_time() - start, "figures": figures}))
