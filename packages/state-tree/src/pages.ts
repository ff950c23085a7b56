// A page is a few levels of the tree in one record: each node's tag and hash, then its fields or
// its two children. How nodes fall into pages is each store's own affair, and changes no hash.
import { HASH_BYTES } from "@quorate/crypto";
import { branch, hashOf, leaf, type Node, stub } from "./nodes.ts";
import { NUMBER_BYTES, numberAt, numberText, type Text } from "./text.ts";

const BRANCH = "b";
const STUB = "s";
const LEAF_WITH_VALUE = "v";
const LEAF_WITH_ID = "i";

const short = (text: Text): Text => String.fromCharCode(text.length) + text;

/** `childOf` may put a stub in a child's place. */
export function encodePage(node: Node, childOf: (parent: Node, child: Node) => Node): Text {
  if (node.kind === "branch") {
    const left = encodePage(childOf(node, node.left), childOf);
    return BRANCH + hashOf(node) + left + encodePage(childOf(node, node.right), childOf);
  }
  const common = node.hash + short(node.first) + numberText(node.size);
  if (node.kind === "stub") {
    return STUB + common + String.fromCharCode(node.height) + numberText(node.page);
  }
  return typeof node.value === "string"
    ? LEAF_WITH_VALUE + common + short(node.value)
    : LEAF_WITH_ID + common + numberText(node.value);
}

class PageReader {
  #offset = 0;

  constructor(private readonly page: Text) {}

  node(): Node {
    const tag = this.page[this.#offset++];
    const hash = this.#text(HASH_BYTES);
    if (tag === BRANCH) return branch(this.node(), this.node(), hash);
    const first = this.#text(this.#byte());
    const size = this.#number();
    if (tag === STUB) return stub({ first, size, height: this.#byte() }, hash, this.#number());
    if (tag === LEAF_WITH_ID) return leaf(first, size, hash, this.#number());
    if (tag === LEAF_WITH_VALUE) return leaf(first, size, hash, this.#text(this.#byte()));
    throw new Error("a page of the application's state is damaged");
  }

  #byte(): number {
    return this.page.charCodeAt(this.#offset++);
  }

  #text(length: number): Text {
    this.#offset += length;
    return this.page.slice(this.#offset - length, this.#offset);
  }

  #number(): number {
    this.#offset += NUMBER_BYTES;
    return numberAt(this.page, this.#offset - NUMBER_BYTES);
  }
}

export function decodePage(page: Text): Node {
  return new PageReader(page).node();
}
