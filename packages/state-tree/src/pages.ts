// A page is a few levels of the tree in one record. Each node has a tag, its hash, its height and
// its size. A branch goes on with the length of its left child and both children, and any other
// node with its key. How nodes fall into pages is each store's own affair, and changes no hash.
import { HASH_BYTES } from "@quorate/crypto";
import { type Branch, branch, hashOf, type Leaf, leaf, type Node, packed, stub } from "./nodes.ts";
import { NUMBER_BYTES, numberAt, numberText, type Text } from "./text.ts";

const BRANCH = "b";
const STUB = "s";
const LEAF_WITH_VALUE = "v";
const LEAF_WITH_ID = "i";

const HEIGHT_AT = 1 + HASH_BYTES;
const SIZE_AT = HEIGHT_AT + 1;
const FIELDS_AT = SIZE_AT + NUMBER_BYTES;
const CHILDREN_AT = FIELDS_AT + 2;

/** `childOf` may put a stub in a child's place. */
export function encodePage(node: Node, childOf: (parent: Node, child: Node) => Node): Text {
  if (node.kind === "packed") return node.text;
  const common = hashOf(node) + String.fromCharCode(node.height) + numberText(node.size);
  if (node.kind === "branch") {
    const left = encodePage(childOf(node, node.left), childOf);
    const right = encodePage(childOf(node, node.right), childOf);
    return (
      BRANCH + common + String.fromCharCode(left.length >> 8, left.length & 255) + left + right
    );
  }
  const keyed = common + String.fromCharCode(node.first.length) + node.first;
  if (node.kind === "stub") return STUB + keyed + numberText(node.page);
  return typeof node.value === "string"
    ? LEAF_WITH_VALUE + keyed + node.value
    : LEAF_WITH_ID + keyed + numberText(node.value);
}

/** The top node of a subtree's encoding. A branch is left packed, as most are only copied. */
export function decodeNode(text: Text): Node {
  let leftmost = 0;
  while (text[leftmost] === BRANCH) leftmost += CHILDREN_AT;
  const keyAt = leftmost + FIELDS_AT + 1;
  const keyEnd = keyAt + text.charCodeAt(keyAt - 1);
  const first = text.slice(keyAt, keyEnd);
  const hash = text.slice(1, HEIGHT_AT);
  const height = text.charCodeAt(HEIGHT_AT);
  const size = numberAt(text, SIZE_AT);
  switch (text[0]) {
    case BRANCH:
      return packed({ first, height, size }, hash, text);
    case STUB:
      return stub({ first, height, size }, hash, numberAt(text, keyEnd));
    case LEAF_WITH_ID:
      return leaf(first, size, hash, numberAt(text, keyEnd));
    case LEAF_WITH_VALUE:
      return leaf(first, size, hash, text.slice(keyEnd));
    default:
      throw new Error("a page of the application's state is damaged");
  }
}

/** Decodes one level of a page, or of a packed branch. */
export function unpack(text: Text): Leaf | Branch {
  if (text[0] !== BRANCH) return decodeNode(text) as Leaf;
  const rightAt = CHILDREN_AT + text.charCodeAt(FIELDS_AT) * 256 + text.charCodeAt(FIELDS_AT + 1);
  const left = decodeNode(text.slice(CHILDREN_AT, rightAt));
  return branch(left, decodeNode(text.slice(rightAt)), text.slice(1, HEIGHT_AT));
}
