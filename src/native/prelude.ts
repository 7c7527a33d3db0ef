// The C that every native kernel starts with. It includes no header, so a bare compiler builds it in a moment.

/** How a call out of the kernel is passed to JavaScript: the places in its frame, and then a column for each operand. */
export const callFrame = { index: 0, elements: 1, columns: 8 } as const;

/** What must follow the prelude: an `Entry`, with the stop and the rest as `controls`. */
export const kernelHead = "static whole kernel(const struct host *host, whole length, const double *controls)";

/** For vectors of `lanes` doubles, and the frame of calls at `frameAt`. */
export function prelude(lanes: number, frameAt: number): string {
  const each = (term: (lane: number) => string): string =>
    Array.from({ length: lanes }, (_, at) => term(at)).join(", ");
  return `#define LANES ${lanes}
#define EACH_LANE(F) ((vec){${each((lane) => `F(${lane})`)}})
#define FRAME_AT ${frameAt}
${operations}${bridge}`;
}

/** A test gives a mask, which has all the bits of a lane set or none. It is kept as a `vec` like any other value. */
const operations = `
typedef long long whole;
typedef double vec __attribute__((vector_size(8 * LANES)));
typedef unsigned long long bits __attribute__((vector_size(8 * LANES)));
typedef double unaligned __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#define AT(address) (*(unaligned *)(address))
#define INLINE static inline __attribute__((always_inline))

#define SAME(lane) x
INLINE vec all(double x) { return EACH_LANE(SAME); }
INLINE vec bitsAnd(vec a, vec b) { return (vec)((bits)a & (bits)b); }
INLINE vec bitsClear(vec a, vec b) { return (vec)((bits)a & ~(bits)b); }
INLINE vec bitsOr(vec a, vec b) { return (vec)((bits)a | (bits)b); }
INLINE vec bitsXor(vec a, vec b) { return (vec)((bits)a ^ (bits)b); }
INLINE vec bitsAdd(vec a, vec b) { return (vec)((bits)a + (bits)b); }
INLINE vec inverse(vec a) { return (vec)~(bits)a; }
INLINE vec absOf(vec x) { return bitsClear(x, all(-0.0)); }

#if (LANES == 2 && defined __AVX__) || (LANES == 4 && defined __AVX2__) || (LANES == 8 && defined __AVX512F__)
#if LANES == 8
#define ROUND "vrndscalepd"
#define REGISTER "v"
#else
#define ROUND "vroundpd"
#define REGISTER "x"
#endif
#define INSTRUCTION(name, text) \\
  INLINE vec name(vec x) { vec y; __asm__(text " %1, %0" : "=" REGISTER(y) : REGISTER(x)); return y; }
INSTRUCTION(floorOf, ROUND " $9,")
INSTRUCTION(ceilOf, ROUND " $10,")
INSTRUCTION(truncOf, ROUND " $11,")
INSTRUCTION(sqrtOf, "vsqrtpd")
INLINE vec wordProduct(vec a, vec b) {
  vec y;
  __asm__("vpmuludq %2, %1, %0" : "=" REGISTER(y) : REGISTER(a), REGISTER(b));
  return y;
}
#else
#define FLOOR(lane) __builtin_floor(x[lane])
#define CEIL(lane) __builtin_ceil(x[lane])
#define TRUNC(lane) __builtin_trunc(x[lane])
#define SQRT(lane) __builtin_sqrt(x[lane])
INLINE vec floorOf(vec x) { return EACH_LANE(FLOOR); }
INLINE vec ceilOf(vec x) { return EACH_LANE(CEIL); }
INLINE vec truncOf(vec x) { return EACH_LANE(TRUNC); }
INLINE vec sqrtOf(vec x) { return EACH_LANE(SQRT); }
INLINE vec wordProduct(vec a, vec b) { return (vec)(((bits)a & 0xffffffff) * ((bits)b & 0xffffffff)); }
#endif

#if LANES >= 4 && defined __AVX2__
typedef long long four __attribute__((vector_size(32)));
INLINE int any(vec mask) {
  union { vec whole; four parts[LANES / 4]; } split = {mask};
  int signs;
  __asm__("vmovmskpd %1, %0" : "=r"(signs) : "x"(split.parts[0] | split.parts[LANES / 4 - 1]));
  return signs;
}
#else
INLINE int any(vec mask) {
  unsigned long long some = 0;
  for (int lane = 0; lane < LANES; lane++) some |= ((bits)mask)[lane];
  return some != 0;
}
#endif

INLINE vec choose(vec mask, vec then, vec otherwise) {
#if LANES == 4 && defined __AVX2__
  vec y;
  __asm__("vblendvpd %3, %2, %1, %0" : "=x"(y) : "x"(otherwise), "x"(then), "x"(mask));
  return y;
#else
  return bitsOr(bitsAnd(then, mask), bitsClear(otherwise, mask));
#endif
}

// As in JavaScript, NaN wins and -0 is below 0. Where neither operand is less, joining their bits sees to both.
INLINE vec minOf(vec a, vec b) { return bitsOr(bitsClear(a, (vec)(b < a)), bitsClear(b, (vec)(a < b))); }
INLINE vec maxOf(vec a, vec b) { return -minOf(-a, -b); }

// An index wraps round at the length of its buffer, since that of an element that has finished may be anything.
INLINE bits wrapped(vec index, whole length) { return (bits)(index + 0x1.8p52) & (unsigned long long)(length - 1); }
// In a buffer that the elements share, the stride is 1 and \`own\` is 0.
#define GATHERED(lane) buffer[index[lane] * stride + own * lane]
INLINE vec gather(const double *buffer, bits index, whole stride, whole own) { return EACH_LANE(GATHERED); }
INLINE void scatter(double *buffer, bits index, whole stride, vec value) {
  for (int lane = 0; lane < LANES; lane++) buffer[index[lane] * stride + lane] = value[lane];
}
INLINE double total(vec x) {
  double sum = 0;
  for (int lane = 0; lane < LANES; lane++) sum += x[lane];
  return sum;
}
`;

/** The addon exports `run(memory, callOut, length, stop, round, turns)`. */
const bridge = `
typedef void *handle;
int napi_get_cb_info(handle, handle, __SIZE_TYPE__ *, handle *, handle *, void **);
int napi_get_typedarray_info(handle, handle, int *, __SIZE_TYPE__ *, void **, handle *, __SIZE_TYPE__ *);
int napi_get_value_double(handle, handle, double *);
int napi_create_double(handle, double, handle *);
int napi_create_function(handle, const char *, __SIZE_TYPE__, handle (*)(handle, handle), void *, handle *);
int napi_set_named_property(handle, handle, const char *, handle);
int napi_open_handle_scope(handle, handle *);
int napi_close_handle_scope(handle, handle);
int napi_call_function(handle, handle, handle, __SIZE_TYPE__, const handle *, handle *);

struct host { handle env, callOut; double *memory; };

// Has JavaScript make a call for so many elements. It fails if that throws, or if the thread is being stopped.
static __attribute__((noinline, cold)) int callFails(const struct host *host, int index, int elements) {
  handle scope, result;
  host->memory[FRAME_AT + ${callFrame.index}] = index;
  host->memory[FRAME_AT + ${callFrame.elements}] = elements;
  if (napi_open_handle_scope(host->env, &scope)) return 1;
  int status = napi_call_function(host->env, host->callOut, host->callOut, 0, 0, &result);
  napi_close_handle_scope(host->env, scope);
  return status;
}

${kernelHead};

static handle run(handle env, handle info) {
  __SIZE_TYPE__ count = 6;
  handle args[6], done = 0;
  double numbers[4];
  void *memory;
  if (napi_get_cb_info(env, info, &count, args, 0, 0)) return 0;
  if (napi_get_typedarray_info(env, args[0], 0, 0, &memory, 0, 0)) return 0;
  for (int at = 0; at < 4; at++) if (napi_get_value_double(env, args[2 + at], numbers + at)) return 0;
  const struct host host = {env, args[1], memory};
  napi_create_double(env, kernel(&host, numbers[0], numbers + 1), &done);
  return done;
}

handle napi_register_module_v1(handle env, handle exports) {
  handle function;
  if (!napi_create_function(env, "run", 3, run, 0, &function)) napi_set_named_property(env, exports, "run", function);
  return exports;
}
`;
