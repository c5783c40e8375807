// The words that testers, gauges and people put above or beside their numbers, in the languages of most factories.
import type { Raw } from "./columns/cells.js";

const LIMIT = "(spec(ification)?|test)?(lim(it(s|ed)?)?|spec|bound|toleranc?elimit|tollimit)(value)?";
const GRENZE = "(spezifikations|toleranz)?grenz(e|wert)";
const TOLERANCE = "(tol|tolerance|toleranz|tolerancia|tolleranza|公差)";

/** Each is matched against a whole label, in lower case and without accents, spaces or punctuation. */
const WORDS = {
  usl: `usl|ul|utl|osg|ogw?|otg|(upper|high|hi|max(imum)?)${LIMIT}|(lim(it)?|spec)(upper|high|hi|max|h)|[hu]lim(it)?|highl|oberer?${GRENZE}|obergrenze|limite?(sup(erieure|erior|eriore)?|haute|max)|bovengrens|(规格|規格)?上限(值|値)?|상한`,
  lsl: `lsl|ll|ltl|usg|ugw?|utg|(lower|low|lo|min(imum)?)${LIMIT}|(lim(it)?|spec)(lower|low|lo|min|l)|llim(it)?|lowl|unterer?${GRENZE}|untergrenze|limite?(inf(erieure|erior|eriore)?|basse|min)|ondergrens|(规格|規格)?下限(值|値)?|하한`,
  /** Limits in some files, and statistics or plain values in others. */
  high: "max(imum|value)?|high|hi|upper",
  low: "min(imum|value)?|low|lo|lower",
  nominal:
    "nom(inale?)?(value|size)?|target(value)?|nenn(maß|mass|wert)|soll(wert|maß|mass)?|valeurnominale|标准值|基準値|公称値",
  upper_tolerance: `(upper|up|u|plus|pos|high|hi|o|obere)${TOLERANCE}|${TOLERANCE}(plus|upper|high|sup(erieure|erior)?|oben)|oberesabma(ß|ss)|upperallowance|上(公差|偏差)`,
  lower_tolerance: `(lower|low|lo|l|neg|untere)${TOLERANCE}|${TOLERANCE}(lower|low|inf(erieure|erior)?|unten)|unteresabma(ß|ss)|lowerallowance|下(公差|偏差)`,
  /** The size of the lower tolerance, whatever its sign. */
  minus_tolerance: `minus${TOLERANCE}|${TOLERANCE}minus`,
  /** The same on both sides. */
  tolerance: `(plusminus)?${TOLERANCE}(plusminus)?`,
  unit: "(meas(urement)?|eng(ineering)?)?units?|uom|unitofmeasure(ment)?|(maß|mass|mess)?einheit(en)?|unites?|unidad|unita|eenheid|单位|單位|単位",
  total: "(grand|sub)?totals?|sum|summe|gesamt|average|mean|mittelwert",
  statistic:
    "avg|ave|xbar|xquer|meanvalue|median|range|spannweite|st(an)?d(ard)?(dev(iation)?)?|stdev[ps]?|sd|sigma|[36]s(igma)?|standardabw(eichung)?|st(d)?abw|variance|varianz|[cp][pm][klu]?|[ul]cl|[ou]eg|count|n|anzahl|numberof\\p{L}+|samples(intol)?|(pass|fail)(count|rate)|yield|durchschnitt|moyenne|ecarttype|promedio|media|平均(值|値)?|最大(值|値)?|最小(值|値)?|标准差|標準偏差|合计|合計|평균|최대(값)?|최소(값)?|표준편차",
  identifier:
    "(dut|uut|unit|board|pcba?|part|product|device|module)?(sn|serial(n(um(ber)?|[or]))?|serialid)|sern(o|r|um)|snr|serien(nummer|nr)|numerodeserie|(teile)?ident(nummer|nr)|identifier|barcode|dmc|(dut|uut|unit|board|part|workpiece|device|piece)id|partnb|dut|uut|序列号|序號|条码|シリアル(番号|no)?",
  timestamp:
    "timestamp|(test|start|meas(urement)?)?date(and)?time|tested(at|on)?|start(ed)?(at|time|date)?|teststart(time)?|datum(uhr)?zeit|zeitstempel|zeitpunkt|测试时间|日時",
  date: "(test|meas(urement)?|workpiece)?date|(pruf|mess)?datum|fecha|日期|日付",
  time: "(test)?time|(uhr)?zeit|heure|hora|时间|時刻",
  result:
    "(test|overall|final|unit|uut|dut|total|workpiece|qc)?(result|outcome|verdict|judge?ment|judge|pass(or)?fail(status)?|pass(ed)?)|ispass|pf|ok(nok|ng)?|(gesamt|pruf)?ergebnis|bewertung|resultat|resultado|esito|(测试)?结果|結果|判定",
  status: "(test|uut|unit|step)?status|state",
  station: "(test)?(station|machine|tester)(id|name|no)?|maschine|prufplatz|prufstand|工位|工站",
  operator: "(operator|inspector|worker|user)(id|name)?|prufer(name)?|bediener|operateur|操作员|作業者",
  cycle_time: "cycletime|(test)?duration|elapsed(time)?|taktzeit|prufdauer",
  part_number: "part(number|no)|pn|teilenummer|sachnummer|artikelnummer|料号|品番",
  work_order: "workorder|wo|(fertigungs)?auftrag(snummer)?|工单",
  parent: "parent(serial(number)?|sn|id)?",
  component: "component",
  process: "process|operation",
  entry: "entry|runid",
  dataset:
    "dataset|(test|step|item|param(eter)?|measure(ment)?|feature|characteristic|signal)name|test(item)?s?|measure|parameters?|characteristics?|features?|dimensions?|merkmal(s?(bezeichnung|name)|e)?|prufschritt|caracteristique|测试项目?|項目|项目",
  value:
    "(meas(ured|urement)?|actual|numeric|test)?value|actual|measured|meas|measurement|reading|messwert|ist(wert|maß|mass)?|wert|valeur|valor|测量值|测试值|測定値",
};

export type Meaning = keyof typeof WORDS;

const PATTERNS = Object.entries(WORDS).map(([meaning, words]) => ({
  meaning: meaning as Meaning,
  pattern: new RegExp(`^(?:${words})$`, "u"),
}));

const MAX_LABEL_LENGTH = 60;
const MAX_REMEMBERED = 10_000;
const remembered = new Map<string, Meaning | undefined>();

/** Without the key that Q-DAS puts first, a unit in brackets, or an arrow that points at the values. */
function plainWord(label: string): string {
  return label
    .toLowerCase()
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize()
    .replace(/^k?\d{1,4} (?=\p{L}{4})|(?<=\S) ?[[(][^+\])-]*[\])]|[-=]+>/gu, "")
    .replace(/±|\+\/?-/g, "plusminus")
    .replace(/\+(?=\)? ?tol)|(?<=tol\p{L}*\.? ?\(?)\+/gu, "plus")
    .replace(/^\(?[-−](?=\)? ?tol)|(?<=tol\p{L}*\.? ?\(?)[-−]\)?$/gu, "minus")
    .replace(/[^\p{L}\d]/gu, "");
}

/** What a heading or a row's label stands for, if it is a word that we know. */
export function meaningOf(label: Raw | undefined): Meaning | undefined {
  if (typeof label !== "string" || label.length > MAX_LABEL_LENGTH) return undefined;
  if (remembered.has(label)) return remembered.get(label);
  const word = plainWord(label);
  const meaning = PATTERNS.find(({ pattern }) => pattern.test(word))?.meaning;
  if (remembered.size === MAX_REMEMBERED) remembered.clear();
  remembered.set(label, meaning);
  return meaning;
}

export function means(label: Raw | undefined, ...meanings: Meaning[]): boolean {
  return meanings.includes(meaningOf(label)!);
}
