import { badData } from "../flat/limits.js";
import { memberChunks, zipMembers, type ZipMember } from "../formats/zip.js";
import { elements, type XmlElement } from "./xml.js";

/** No row or string of a real workbook is this long. */
const MAX_ELEMENT_LENGTH = 64 * 2 ** 20;

const damaged = (): Error => badData("The workbook is damaged or cut off. Save it again as XLSX or CSV.");

/** A workbook's zip archive, read a little at a time. */
export class Archive {
  private readonly members: Map<string, ZipMember>;

  constructor(
    bytes: Uint8Array,
    private readonly pause: () => Promise<void>,
  ) {
    const members = zipMembers(bytes);
    if (!members) throw damaged();
    this.members = new Map(members.map((member) => [member.name.toLowerCase(), member]));
  }

  /** Empty for a member that is not there. */
  async text(path: string): Promise<string> {
    let whole = "";
    for await (const text of this.pieces(path))
      if ((whole += text).length > MAX_ELEMENT_LENGTH) throw damaged();
    return whole;
  }

  /** The elements of one name in a member of any size, some at a time. */
  async *elements(path: string, name: string): AsyncGenerator<XmlElement[]> {
    const closing = new RegExp(`^[^]*</(?:\\w+:)?${name}>`);
    let rest = "";
    for await (const text of this.pieces(path)) {
      const closed = closing.exec(text)?.[0];
      if (closed) yield elements(rest + closed, name);
      rest = closed ? text.slice(closed.length) : rest + text;
      if (rest.length > MAX_ELEMENT_LENGTH) throw damaged();
    }
    yield elements(rest, name);
  }

  private async *pieces(path: string): AsyncGenerator<string> {
    const member = this.members.get(path.toLowerCase());
    if (!member) return;
    const decoder = new TextDecoder();
    for (const chunk of memberChunks(member, damaged)) {
      yield decoder.decode(chunk, { stream: true });
      await this.pause();
    }
  }
}
