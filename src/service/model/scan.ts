// Tells a model's keywords from its names, and finds its declarations and statements. Few words are reserved, so the
// rule is the parser's: where an operand is due a word is a name, and after a complete one it may be a keyword.
// Unlike the parser, it reads macros where they are defined, and gives up on nothing.
import { tokenize } from "../../model/syntax/lexer.js";
import type { Token } from "../../model/syntax/token.js";
import { reservedWords } from "../../model/syntax/words.js";
import { closers, declarations, textDefinitions } from "./glossary/declarations.js";
import { type Keyword, type Operand, timeUnits } from "./glossary/keyword.js";
import { routingHead, routingLine } from "./glossary/routing.js";
import { connectives, statements } from "./glossary/statements.js";
import { atDeclaration, atRoutingHead, atRoutingLine, atTextDefinition, isContinued, keyOnLine } from "./lookahead.js";
import {
  type Area,
  type Block,
  isInLogic,
  isLogicDue,
  isTextDefinition,
  leads,
  type Scan,
  type Step,
} from "./steps.js";

export function scanModel(text: string): Scan {
  const tokens = tokenize(text).slice(0, -1);
  const scanner = new Scanner(tokens);
  for (const token of tokens) scanner.read(token);
  return { text, steps: scanner.steps, blocks: scanner.blocks };
}

const labelDefinition: Operand = { declares: "label" };
const output: Operand = { names: ["entity"] };
const node: Operand = { names: ["node"] };
const setting: Operand = { names: ["parameter"] };

class Scanner {
  readonly steps: Step[] = [];
  readonly blocks: Block[] = [];
  readonly #tokens: readonly Token[];
  #block: Block | undefined;
  #area: Area = "outside";
  #phrase: Keyword | undefined;
  #expects: Operand | undefined;
  #choices: Step["choices"];
  #counted: Operand | undefined;
  /** What a comma brings. */
  #listed: Operand | undefined;
  #brackets = 0;
  #begun = 0;
  /** Whether the token being read begins a phrase. */
  #opens = false;
  /** Where to go on after a definition that stands inside a section. */
  #suspended: { area: Area; begun: number } = { area: "outside", begun: 0 };

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
  }

  get #index(): number {
    return this.steps.length;
  }

  read(token: Token): void {
    this.#opens = false;
    const keyword = this.#structure(token) ?? this.#keyword(token);
    const fills = keyword ? undefined : this.#expects;
    if (keyword) this.#pass(keyword, token);
    else this.#passOther(token);
    const block = this.#block;
    if (block) block.last = this.#index;
    if (block && (this.#area === "head" || this.#area === "text")) block.headLast = this.#index;
    this.steps.push({
      token,
      key: token.key,
      span: token.span,
      block,
      area: this.#area,
      keyword,
      fills,
      opens: this.#opens,
      phrase: this.#phrase,
      expects: this.#expects,
      choices: this.#choices,
      counted: this.#counted,
      brackets: this.#brackets,
      begun: this.#begun,
    });
    if (keyword && token.key === block?.closer && this.#isCloser(token)) this.#close();
  }

  /** A closer, or the keyword that gives a line its kind. */
  #structure(token: Token): Keyword | undefined {
    const [tokens, index] = [this.#tokens, this.#index];
    const isContinuation = token.startsLine && isContinued(tokens, index, this.#brackets);
    if (token.startsLine && (!isContinuation || this.#area === "text")) this.#endLine();
    if (this.#isCloser(token)) return this.#begin(closers.get(token.key), "outside");
    if (!token.startsLine && (this.#block || !this.steps.at(-1)?.keyword)) return undefined;

    const row = this.#block?.declaration.rows?.get(token.key);
    if (row?.opensLogic && keyOnLine(tokens, index + 1) === undefined) return this.#begin(row, "logic");
    if (row && !row.opensLogic) return this.#begin(row, "row");
    const declaration = declarations.get(token.key);
    const isAtTop = !this.#block && !isContinuation;
    if (declaration && (isAtTop || atTextDefinition(tokens, index) || atDeclaration(tokens, index, this.#area))) {
      this.#open(token.key, declaration);
      return this.#begin(declaration, "head");
    }
    if (this.#block?.declaration.hasRouting && atRoutingHead(tokens, index)) {
      this.#begun = 0;
      return this.#begin(routingHead, "routing");
    }
    if (!isContinuation) this.#beginPlainLine();
    return undefined;
  }

  #isCloser({ key }: Token): boolean {
    if (!key.startsWith("end_") || !closers.has(key)) return false;
    return reservedWords.has(key) || (key === this.#block?.closer && keyOnLine(this.#tokens, this.#index + 1) !== "=");
  }

  #endLine(): void {
    const block = this.#block;
    if (block && !block.hasBody) this.#close();
    else if (block && this.#area === "head")
      this.#begin(undefined, block.declaration.body === "rows" ? "row" : "logic");
    this.#opens = false;
  }

  #beginPlainLine(): void {
    const previous = this.steps.at(-1);
    const isRouted = this.#area === "routing" || this.#area === "move";
    if (
      isRouted &&
      atRoutingLine(this.#tokens, this.#index, this.#begun > 0 || (previous !== undefined && isLogicDue(previous)))
    ) {
      this.#begun = 0;
      this.#begin(routingLine, "routing");
      this.#expects = output;
    } else if (this.#area === "row" || this.#area === "outside") {
      this.#begin(undefined, this.#area);
      this.#expects = this.#block?.key === "scenario" ? setting : "value";
    }
  }

  #open(key: string, declaration: Block["declaration"]): void {
    const first = this.#index;
    if (isTextDefinition(this.#block)) this.#close();
    const outer = textDefinitions.has(key) && this.#block?.hasBody ? this.#block : undefined;
    const isOneLine = declaration.needsDo || (key === "macro" && keyOnLine(this.#tokens, first + 2) !== undefined);
    const hasBody = declaration.body !== undefined && !isOneLine;
    this.#suspended = { area: outer ? this.#area : "outside", begun: outer ? this.#begun : 0 };
    this.#begun = 0;
    this.#block = { key, closer: `end_${key}`, declaration, first, headLast: first, last: first, hasBody, outer };
    this.blocks.push(this.#block);
  }

  #close(): void {
    this.#block = this.#block?.outer;
    this.#begin(undefined, this.#block ? this.#suspended.area : "outside");
    this.#begun = this.#block ? this.#suspended.begun : 0;
  }

  #begin(phrase: Keyword | undefined, area: Area): Keyword | undefined {
    this.#area = area;
    this.#phrase = phrase;
    this.#expects = this.#choices = this.#counted = this.#listed = undefined;
    this.#brackets = 0;
    this.#opens = true;
    return phrase;
  }

  #keyword(token: Token): Keyword | undefined {
    const { key } = token;
    const isLogic = isInLogic({ area: this.#area });
    const next = keyOnLine(this.#tokens, this.#index + 1);
    const isTarget = this.#area !== "head" && (next === "=" || next === "[");
    if (token.kind === "word" && token.unit === undefined && (!isTarget || reservedWords.has(key))) {
      const clause = this.#clause(token, next);
      if (clause) return clause;
    }
    if (isLogic) return this.#inLogic(token, next);
    // Logic may start on the line of its head.
    const isHeadOver = this.#area === "head" && this.#block?.hasBody && this.#block.declaration.body === "logic";
    if (isHeadOver && !this.#expects && this.#brackets === 0 && (statements.has(key) || next === "=")) {
      this.#area = "logic";
      return this.#inLogic(token, next);
    }
    return connectives.get(key) ?? (reservedWords.has(key) && next !== "(" ? statements.get(key) : undefined);
  }

  /** A keyword of the head or statement that is under way. */
  #clause({ key, startsLine }: Token, next: string | undefined): Keyword | undefined {
    if (startsLine && (next === ":" || next === "to" || this.#opens)) return undefined;
    const choice = this.#choices?.get(key);
    if (choice) return choice;
    if (this.#expects && this.#block?.key !== "calendar") return undefined;
    const clause = this.#phrase?.words?.get(key);
    if (clause) return clause;
    if (this.#block?.key === "parameter" && next !== undefined)
      return this.#block.declaration.words?.get(key) ?? this.#unit(key);
    return startsLine && next !== undefined ? undefined : this.#unit(key);
  }

  #unit(key: string): Keyword | undefined {
    const previous = this.steps.at(-1);
    return previous && !this.#counted && !previous.keyword && !leads(previous) ? timeUnits.get(key) : undefined;
  }

  #inLogic(token: Token, next: string | undefined): Keyword | undefined {
    const { key } = token;
    const connective = connectives.get(key);
    if (connective) return connective;
    if (key === "real" && next === "(") return undefined;
    const statement = statements.get(key);
    const isReserved = statement !== undefined && (reservedWords.has(key) || token.kind === "symbol");
    if (!isReserved && !this.#mayBeginStatement(token, next)) return undefined;

    const isName = !isReserved && (next === "=" || next === "[" || next === ":" || this.#isFragment(statement, next));
    this.#begin(isName ? undefined : statement, this.#area);
    if (isName && next === ":") this.#expects = labelDefinition;
    else if (!this.#phrase) this.#expects = "value";
    return this.#phrase;
  }

  #mayBeginStatement({ kind, key, startsLine }: Token, next: string | undefined): boolean {
    const previous = this.steps.at(-1);
    if (!previous || leads(previous) || (previous.area !== this.#area && startsLine)) return true;
    if (this.#area === "text" && this.#index === (this.#block?.first ?? 0) + 3) return true;
    if (startsLine && isContinued(this.#tokens, this.#index, this.#brackets)) return false;
    // An operand may be on the next line, but more often it is still to be typed.
    if (this.#expects)
      return startsLine && (this.#phrase?.isOptional ?? (statements.has(key) || next === "=" || next === ":"));
    if (startsLine) return true;
    return kind === "word" && this.#brackets === 0 && (!this.#counted || next === "=" || next === "[" || next === ":");
  }

  /** In a macro's text, `Order` or `Load + 1` is a value, and not a statement that lacks its operand. */
  #isFragment(statement: Keyword | undefined, next: string | undefined): boolean {
    return (
      this.#area === "text" &&
      statement?.takes !== undefined &&
      (next === undefined || /^(?:[-+*/<>@$,]+|and|or|mod)$/.test(next))
    );
  }

  #pass(keyword: Keyword, { key }: Token): void {
    if (keyword.words) this.#phrase = keyword;
    this.#expects = keyword.takes;
    this.#choices = keyword.choices;
    this.#counted = keyword.counts ? keyword.takes : undefined;
    if (keyword.isList) this.#listed = keyword.takes;
    else if (this.#area === "head" || this.#area === "row") this.#listed = undefined;
    if (!keyword.opensLogic) return;

    if (key === "begin" || key === "{") this.#begun++;
    else if ((key === "end" || key === "}") && this.#begun > 0) this.#begun--;
    if (this.#area === "head" && this.#block) {
      this.#block.headLast = this.#index;
      this.#block.hasBody = true;
    }
    const opens = this.#opens;
    this.#begin(undefined, this.#area === "head" ? "logic" : this.#area === "routing" ? "move" : this.#area);
    this.#opens = opens;
  }

  #passOther({ kind, key }: Token): void {
    const filled = this.#expects;
    this.#choices = undefined;
    this.#expects = undefined;
    if (kind !== "symbol") {
      if (!filled && kind === "word") this.#counted = undefined;
    } else if (key === ")" || key === "]") {
      this.#brackets = Math.max(0, this.#brackets - 1);
    } else if (key === ".") {
      this.#expects = node;
    } else if (key === ":") {
      this.#expects = this.#timePart();
    } else {
      if (key === "(" || key === "[") this.#brackets++;
      if (key === "=" && this.#area === "head" && isTextDefinition(this.#block)) this.#area = "text";
      const isItemNext = key === "(" || key === ",";
      if (isItemNext && this.#brackets > 0) this.#choices = this.#bracketWords();
      const isRepeat = key === "," && this.#brackets === 0;
      if (isRepeat) this.#counted = this.#listed && this.#phrase?.counts ? this.#listed : undefined;
      this.#expects = (isRepeat ? this.#listed : key === "(" && filled !== "value" ? filled : undefined) ?? "value";
    }
  }

  /** In `2:Late` a value follows the colon. After `2: first` or a label, none does. */
  #timePart(): Operand | undefined {
    if (this.steps.at(-1)?.fills === labelDefinition) return undefined;
    const [colon, next] = [this.#tokens[this.#index], this.#tokens[this.#index + 1]];
    if (this.#phrase === statements.get("prompt")) return "value";
    return next && !next.startsLine && (next.kind !== "word" || next.span.start === colon?.span.end)
      ? "value"
      : undefined;
  }

  #bracketWords(): Step["choices"] {
    const callee = this.steps.at(-1);
    if (callee && !callee.keyword && /^(?:clock|dtdelay|dtleft|dtlength)$/.test(callee.key)) return timeUnits;
    return this.#area === "head" ? this.#phrase?.inBrackets : undefined;
  }
}
