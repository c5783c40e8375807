/** Marks English text that is kept in a table and passed to `t` later, so that it is found for translation. */
export function phrase<Text extends string>(english: Text): Text {
  return english;
}
