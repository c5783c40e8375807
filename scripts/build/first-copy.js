/** Makes a script that declares `Measures` leave an earlier copy there, since that one's elements stay defined. */
export function firstCopyWins(script) {
  const [, copy] = /^var Measures=([^]*);\s*$/.exec(script);
  return `var Measures=[Measures,${copy}].find(copy=>copy?.MeasuresProvider);`;
}
