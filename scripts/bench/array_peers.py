"""The sweeps of the benchmarks in NumPy, numba or numexpr, on one thread. Prints the best times, and the sums of the results."""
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


def numpy_sweeps():
    """Those of function-kernels.js. Each works in place where that is quicker."""
    steps = 20

    def iterate(start, step, count=steps - 1):
        def run(a):
            x = start(a)
            for _ in range(count):
                x = step(x, a)
            return x

        return run

    def kepler(x, a):
        np.sin(x, out=x)
        x *= 0.6
        x += a
        return x

    def ricker(x, a):
        growth = 1 - x
        growth *= a
        x *= np.exp(growth, out=growth)
        return x

    def lyapunov(a):
        x, total, twice = np.full_like(a, 0.4), np.zeros_like(a), 2 * a
        for _ in range(steps):
            x = a * x * (1 - x)
            slope = np.abs(a - twice * x)
            total += np.log(slope, out=slope)
        return total / steps

    def standard_map(a):
        angle, speed = a.copy(), np.full_like(a, 0.5)
        for _ in range(steps):
            speed += 1.2 * np.sin(angle)
            angle += speed
        return angle

    def pursuit(a):
        x, y = np.zeros_like(a), np.zeros_like(a)
        for k in range(1, steps + 1):
            heading = np.arctan2(a * k - y, 30 - x)
            x += np.cos(heading)
            y += np.sin(heading)
        return y

    def option(paths):
        draws = np.random.default_rng(1).standard_normal(len(paths))
        return np.maximum(100 * np.exp(0.03 + 0.2 * draws) - 100, 0) * np.exp(-0.05)

    def at(value):
        return lambda a: np.full_like(a, value)

    sweeps = {
        "Kepler's equation": (iterate(np.copy, kepler), 0, 6.28),
        "Ricker map": (iterate(at(0.5), ricker), 1.5, 3.5),
        "Lyapunov exponent": (lyapunov, 3, 4),
        "standard map": (standard_map, 0, 6.28),
        "Curie-Weiss magnet, with tanh": (iterate(at(0.9), lambda x, a: np.tanh(a * x + 0.01)), 0.2, 3),
        "Colebrook's friction, with log10": (
            iterate(at(7.0), lambda x, a: -2 * np.log10(0.0001 / 3.7 + 2.51 * x / a)),
            4e3,
            1e7,
        ),
        "Lambert's W by Newton, with exp": (iterate(np.log1p, lambda x, a: x - (x - a * np.exp(-x)) / (x + 1)), 0.1, 100),
        "pursuit curve, with atan2, cos and sin": (pursuit, 0.1, 2),
        "Solow growth, with ^ (portable)": (iterate(at(1.0), lambda x, a: 0.95 * x + a * x**0.3), 0.05, 0.5),
    }
    times = {name: measure(run, [spread(low, high, 102_400)]) for name, (run, low, high) in sweeps.items()}
    times["option"] = measure(option, [np.empty(1_000_000)])
    return np.__version__, {name: {"numpy": time} for name, time in times.items()}


def measure(run, inputs):
    total = float(run(*inputs).sum())
    times = []
    for _ in range(10):
        started = time.perf_counter()
        run(*inputs)
        times.append(time.perf_counter() - started)
    return {"milliseconds": 1000 * min(times), "sum": total}


def arithmetic_sweeps(version, kernels):
    return version, {
        name: {way: measure(run, inputs) for way, run in ways.items()}
        for (name, inputs), ways in zip(INPUTS.items(), kernels)
    }


if sys.argv[1] == "numpy":
    version, times = numpy_sweeps()
else:
    version, times = arithmetic_sweeps(*{"numba": numba_ways, "numexpr": numexpr_ways}[sys.argv[1]]())
print(json.dumps({"version": version, "times": times}))
