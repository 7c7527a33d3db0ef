"""Four sweeps of kernels.js in numba or numexpr, on one thread. Prints the best times, and the sums of the results."""
import json
import sys
import time

import numpy as np

COUNT = 200


def spread(start, end, length):
    return start + (end - start) * (np.arange(length) + 0.5) / length


INPUTS = {
    "sum of 1/k²": [spread(1, 2, 20_000)],
    "logistic map": [spread(2.8, 4, 100_000)],
    "conditional (tent map)": [spread(1.1, 1.9, 20_000)],
    "TERM (Mandelbrot)": [np.tile(spread(-2, 0.6, 300), 300), np.repeat(spread(-1.2, 1.2, 300), 300)],
}


def numba_ways():
    import numba

    jit = numba.njit(error_model="numpy")

    def recurrence(step, first, start):
        """As a loop for each element, and turned inside out, which lets LLVM use the widest vectors."""
        step = jit(step)

        @jit
        def each(inputs):
            results = np.empty_like(inputs)
            for i in range(len(inputs)):
                x = start
                for k in range(first, COUNT + 1):
                    x = step(x, inputs[i], k)
                results[i] = x
            return results

        # Written in place, this loop is not vectorised.
        @jit
        def advance(x, a, k):
            for i in range(len(x)):
                x[i] = step(x[i], a[i], k)

        @jit
        def inside_out(inputs):
            results = np.full_like(inputs, start)
            for block in range(0, len(inputs), 1000):
                x, a = results[block : block + 1000], inputs[block : block + 1000]
                for k in range(first, COUNT + 1):
                    advance(x, a, k)
            return results

        return {"numba": each, "numba, inside out": inside_out}

    @jit
    def mandelbrot(reals, imaginaries):
        results = np.empty_like(reals)
        for i in range(len(reals)):
            x = y = 0.0
            k = 0
            while k < COUNT:
                x, y = x * x - y * y + reals[i], 2 * x * y + imaginaries[i]
                k += 1
                if x * x + y * y > 4:
                    break
            results[i] = k
        return results

    return numba.__version__, [
        recurrence(lambda x, a, k: x + a / (k * k), 1, 0.0),
        recurrence(lambda x, a, k: a * x * (1 - x), 2, 0.5),
        recurrence(lambda x, a, k: a * x if x < 0.5 else a * (1 - x), 2, 0.3),
        {"numba": mandelbrot},
    ]


def numexpr_ways():
    import numexpr

    numexpr.set_num_threads(1)

    def recurrence(step, first, start):
        """It has no loops, so Python drives one pass over the arrays for each iteration."""

        def run(a):
            x = np.full_like(a, start)
            for k in range(first, COUNT + 1):
                numexpr.evaluate(step, {"x": x, "a": a, "k": float(k)}, out=x)
            return x

        return {"numexpr": run}

    def mandelbrot(reals, imaginaries):
        c = reals + 1j * imaginaries
        z = np.zeros_like(c)
        counts = np.ones_like(reals)
        for _ in range(COUNT - 1):
            numexpr.evaluate("z * z + c", {"z": z, "c": c}, out=z)
            numexpr.evaluate("where(real(z) ** 2 + imag(z) ** 2 <= 4, n + 1, n)", {"z": z, "n": counts}, out=counts)
        return counts

    return numexpr.__version__, [
        recurrence("x + a / (k * k)", 1, 0.0),
        recurrence("a * x * (1 - x)", 2, 0.5),
        recurrence("where(x < 0.5, a * x, a * (1 - x))", 2, 0.3),
        {"numexpr": mandelbrot},
    ]


def measure(run, inputs):
    total = float(run(*inputs).sum())
    times = []
    for _ in range(10):
        started = time.perf_counter()
        run(*inputs)
        times.append(time.perf_counter() - started)
    return {"milliseconds": 1000 * min(times), "sum": total}


version, kernels = {"numba": numba_ways, "numexpr": numexpr_ways}[sys.argv[1]]()
times = {
    name: {way: measure(run, inputs) for way, run in ways.items()}
    for (name, inputs), ways in zip(INPUTS.items(), kernels)
}
print(json.dumps({"version": version, "times": times}))
