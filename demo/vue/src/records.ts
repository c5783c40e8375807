/** A generated spin test. Each tenth motor runs fast. */
export function record(index: number) {
  return {
    Serial: `SN-${index + 1}`,
    Tested: new Date(Date.UTC(2025, 0, 1, index)).toISOString(),
    RPM: (index % 10 ? 9700 : 10300) + (index % 7) * 20,
  };
}

export const firstRecords = () => Array.from({ length: 200 }, (_, index) => record(index));
