// The logistic sweep of kernels.js in C. Prints the best time in milliseconds, and the sum of the results.
// With -DVECTORISED it is written for the processor's vector registers.
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { INPUTS = 100000 };
static double rates[INPUTS], results[INPUTS];

// Read at run time, as it is in JavaScript.
static volatile int iterations = 200;

#ifdef VECTORISED
#ifdef __AVX512F__
enum { WIDTH = 8, VECTORS = 10 };
#else
enum { WIDTH = 4, VECTORS = 5 };
#endif
typedef double vector __attribute__((vector_size(WIDTH * sizeof(double))));

static void sweep(int count) {
  for (int i = 0; i < INPUTS; i += WIDTH * VECTORS) {
    vector rate[VECTORS], x[VECTORS];
    memcpy(rate, rates + i, sizeof rate);
    for (int v = 0; v < VECTORS; v++) x[v] = (vector){0} + 0.5;
    for (int k = 1; k < count; k++) {
      for (int v = 0; v < VECTORS; v++) x[v] = rate[v] * x[v] * (1 - x[v]);
    }
    memcpy(results + i, x, sizeof x);
  }
}
#else
static void sweep(int count) {
  for (int i = 0; i < INPUTS; i++) {
    double x = 0.5;
    for (int k = 1; k < count; k++) x = rates[i] * x * (1 - x);
    results[i] = x;
  }
}
#endif

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

int main(void) {
  double best = 1e300, sum = 0;
  for (int i = 0; i < INPUTS; i++) rates[i] = 2.8 + ((4 - 2.8) * (i + 0.5)) / INPUTS;
  for (int round = 0; round < 12; round++) {
    double start = now();
    sweep(iterations);
    double elapsed = now() - start;
    if (elapsed < best) best = elapsed;
  }
  for (int i = 0; i < INPUTS; i++) sum += results[i];
  printf("%.17g %.17g\n", best, sum);
}
