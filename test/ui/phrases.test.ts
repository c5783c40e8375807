import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { englishPhrases, faultsOf, phrasesIn, translations } from "../../scripts/phrases.js";
import { setPhrases, translator } from "../../src/ui/translate.js";

describe("the translations", () => {
  const english = [...englishPhrases().keys()];
  const languages = translations();

  for (const locale of ["de-DE", "es-ES", "fr-FR", "ja-JP", "nl-NL", "pt-BR", "pt-PT", "zh-Hans"]) {
    it(`${locale} has exactly the English phrases, with their placeholders`, () => {
      assert.deepEqual(faultsOf(english, languages.get(locale)), []);
    });
  }

  it("cover the names of fields and the engine's wording", () => {
    for (const phrase of ["First-pass yield", "Day of week", "Running sum"])
      assert.ok(english.includes(phrase));
  });
});

describe("the check of phrases", () => {
  it("finds literals however t is reached, and refuses text that is glued together", () => {
    const code =
      'html`${t("A")} ${this.host.t(x ? "B" : `C`, { y: phrase("D") })}`; t(name); at("E"); // t("F")';
    assert.deepEqual(phrasesIn(code), ["A", "B", "C", "D"]);
    assert.throws(() => phrasesIn("t(`Remove ${name}`)"), /placeholders/);
  });

  it("names what is missing, in excess or has other placeholders", () => {
    const english = "{n} {n|row|rows}";
    const faults = (phrases) => faultsOf([english], new Map(Object.entries(phrases)));
    assert.deepEqual(faults({ Old: "Alt" }), [`lacks "${english}"`, 'has "Old" in excess']);
    assert.deepEqual(faults({ [english]: "{n}行" }), []);
    for (const text of ["Zeilen", "{m} Zeilen", "{n} {m|Zeile|Zeilen}", "{n} {n|Zeilen}"]) {
      assert.deepEqual(faults({ [english]: text }), [`has other placeholders for "${english}"`]);
    }
  });
});

it("plural forms and numbers follow the language", () => {
  setPhrases("fr-FR", { "{n} {n|row|rows}": "{n} {n|ligne|lignes}" });
  const rows = (locale) => [0, 1, 1200].map((n) => translator(locale)("{n} {n|row|rows}", { n }));
  assert.deepEqual(rows("en-US"), ["0 rows", "1 row", "1,200 rows"]);
  assert.deepEqual(rows("fr-FR"), ["0 ligne", "1 ligne", "1\u202f200 lignes"]);
});
