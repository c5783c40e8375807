import { looseName } from "../../model/catalog.js";
import { badRequest } from "../../model/errors.js";
import { suggestion } from "../../model/nearest.js";
import { isNullWord, joinCells, quote, type RawColumn, type RawTable } from "./cells.js";
import type { Role } from "./options.js";

export type RoleColumns = Partial<Record<Role, RawColumn>>;

/** The name itself, else the only one that differs from it by letter case or spacing. */
export function matchName(name: string, names: readonly string[]): string | undefined {
  if (names.includes(name)) return name;
  const loose = names.filter((other) => looseName(other) === looseName(name));
  return loose.length === 1 ? loose[0] : undefined;
}

/** Rows whose serial number is `N/A` are not all one unit. */
function blankPlaceholders({ codes, values }: RawColumn): void {
  const isBlank = values.map((value) => isNullWord(value) && !/^na$/i.test(String(value)));
  if (isBlank.includes(true)) codes.set(codes.map((code) => (isBlank[code] ? -1 : code)));
}

/** Columns that are joined for a role, such as a date and a time of day, also stay datasets of their own. */
export function findRoles({ columns }: RawTable, roles: Map<Role, string[]>): RoleColumns {
  const headings = columns.map(({ heading }) => heading);
  const found: RoleColumns = {};
  // JSON with no rows has no headings to check.
  if (headings.length === 0) return found;
  for (const [role, names] of roles) {
    const parts = names.map((name) => {
      const heading = matchName(name, headings);
      if (heading !== undefined) return columns[headings.indexOf(heading)];
      throw badRequest(
        `fields: there is no column ${quote(name)} for "${role}".${suggestion(name, headings)}`,
        "fields",
      );
    });
    found[role] =
      parts.length === 1
        ? parts[0]
        : {
            heading: parts.map(({ heading }) => heading).join(" + "),
            ...joinCells(parts, role === "timestamp" || role === "dataset" ? " " : "/"),
          };
  }
  if (found.identifier) blankPlaceholders(found.identifier);
  return found;
}
