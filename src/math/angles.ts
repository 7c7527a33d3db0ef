// Takes whole quarter turns out of an angle, by fdlibm's methods, leaving at most an eighth of a turn.
import { exponentOf, highPart, powerOfTwo, rarely, scalarOnly } from "./primitives.js";

/** The angle is `turns * pi / 2 + head + tail`, where `tail` is what `head` lost to rounding. */
export interface ReducedAngle {
  readonly turns: number;
  readonly head: number;
  readonly tail: number;
}

/** For a size, which is not negative. Each constant is a further part of pi / 2, short enough for an exact product. */
export function reduceAngle(size: number): ReducedAngle {
  let turns = size < 0.7853984832763672 ? 0 : Math.floor(size * 0.6366197723675814 + 0.5);
  const left = size - turns * 1.5707963267341256;
  const more = turns * 6.077100506506192e-11;
  let head = left - more;
  let tail = left - head - more;
  if (rarely(Math.abs(head) * 65536 < size)) {
    const finer = scalarOnly(size >= 1647100) ? reduceHuge(size) : refine(size, left, { turns, head, tail });
    turns = finer.turns;
    head = finer.head;
    tail = finer.tail;
  }
  return { turns, head, tail };
}

/** Where many bits have cancelled, more of pi / 2 is needed. */
function refine(size: number, left: number, rough: ReducedAngle): ReducedAngle {
  const { turns } = rough;
  const hasCancelled = (head: number, bits: number): boolean => Math.abs(head) < powerOfTwo(exponentOf(size, 0) - bits);
  const isNearMultiple = turns >= 32 || highPart(size) === highPart(turns * (Math.PI / 2));
  if (!(isNearMultiple && (turns === 1 || hasCancelled(rough.head, 16)))) return rough;
  const second = subtract(left, turns, 6.077100506303966e-11, 2.0222662487959506e-21);
  if (scalarOnly(turns > 1 && hasCancelled(second.head, 49))) {
    return subtract(left - turns * 6.077100506303966e-11, turns, 2.0222662487111665e-21, 8.4784276603689e-32);
  }
  return second;
}

function subtract(from: number, turns: number, part: number, rest: number): ReducedAngle {
  const left = from - turns * part;
  const more = turns * rest - (from - left - turns * part);
  const head = left - more;
  return { turns, head, tail: left - head - more };
}

// A huge angle is multiplied by just those digits of 2 / pi that decide its fraction of a turn (Payne and Hanek).

const base = 16777216;

/** In that base, as are the parts of pi / 2. */
const twoOverPi = [
  0xa2f983, 0x6e4e44, 0x1529fc, 0x2757d1, 0xf534dd, 0xc0db62, 0x95993c, 0x439041, 0xfe5163, 0xabdebb, 0xc561b7,
  0x246e3a, 0x424dd2, 0xe00649, 0x2eea09, 0xd1921c, 0xfe1deb, 0x1cb129, 0xa73ee8, 0x8235f5, 0x2ebb44, 0x84e99c,
  0x7026b4, 0x5f7e41, 0x3991d6, 0x398353, 0x39f49c, 0x845f8b, 0xbdf928, 0x3b1ff8, 0x97ffde, 0x05980f, 0xef2f11,
  0x8b5a0a, 0x6d1f6d, 0x367ecf, 0x27cb09, 0xb74f46, 0x3f669e, 0x5fea2d, 0x7527ba, 0xc7ebe5, 0xf17b3d, 0x0739f7,
  0x8a5292, 0xea6bfb, 0x5fb11f, 0x8d5d08, 0x560330, 0x46fc7b, 0x6babf0, 0xcfbc20,
];
const halfPiParts = [
  1.570796251296997, 7.549789415861596e-8, 5.390302529957765e-15, 3.282003415807913e-22, 1.270655753080676e-29,
];

/** Of the product, most significant first. */
const digits = /* @__PURE__ */ new Float64Array(16);
const digitAt = (place: number): number => digits[place] as number;

/** Leaves each digit below `first` between 0 and the base. */
function carryDigits(first: number, last: number): void {
  for (let place = last; place > first; place--) {
    const carry = Math.floor(digitAt(place) / base);
    digits[place] = digitAt(place) - carry * base;
    digits[place - 1] = digitAt(place - 1) + carry;
  }
}

/** `last` is the place of the last digit that is worked out. */
function reduceHuge(size: number, last = 5): ReducedAngle {
  const exponent = exponentOf(size, 0) - 23;
  const skipped = Math.max(0, Math.floor((exponent - 3) / 24));
  /** What 1 in place 1 is worth, in quarter turns. The skipped digits would only add whole turns. */
  const unit = powerOfTwo(exponent - 24 * (skipped + 1));
  digits.fill(0);
  for (let own = 0, rest = size * powerOfTwo(-exponent); own < 3; own++) {
    const digit = Math.floor(rest);
    rest = (rest - digit) * base;
    for (let place = Math.max(1, 1 + own - skipped); place <= last; place++) {
      digits[place] = digitAt(place) + digit * (twoOverPi[skipped + place - 1 - own] as number);
    }
  }
  carryDigits(1, last);

  const lead = digitAt(1) * unit - 8 * Math.floor((digitAt(1) * unit) / 8);
  const turns = Math.floor(lead + Math.floor((2 * digitAt(2) * unit) / base) / 2 + 0.5);
  digits[1] = 0;
  digits[2] = digitAt(2) + ((lead - turns) / unit) * base;
  const sign = digitAt(2) < 0 ? -1 : 1;
  for (let place = 2; place <= last; place++) digits[place] = sign * digitAt(place);
  carryDigits(0, last);

  let first = 0;
  while (first <= last && digitAt(first) === 0) first++;
  if (last - first < 4) return reduceHuge(size, first + 4);
  for (let place = 0, worth = unit * base; place <= last; place++, worth /= base)
    digits[place] = digitAt(place) * worth;
  // The product with pi / 2 takes the place of the digits, from its smallest term up.
  let head = 0;
  for (let place = last; place >= first; place--) {
    let term = 0;
    for (let part = 0; part < 5 && part <= place - first; part++) {
      term += (halfPiParts[part] as number) * digitAt(place - part);
    }
    digits[place] = term;
    head += term;
  }
  let tail = -head;
  for (let place = first; place <= last; place++) tail += digitAt(place);
  return { turns, head: sign * head, tail: sign * tail };
}
