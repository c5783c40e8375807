# Writes the files beside it with pyarrow, so that the tests read bytes from another implementation than the reader's.
import datetime, decimal, pathlib, uuid
import pyarrow as pa

here = pathlib.Path(__file__).parent
D = decimal.Decimal


def write(name, table, open_writer=pa.ipc.new_stream, compression=None):
    options = pa.ipc.IpcWriteOptions(compression=compression)
    with open_writer(str(here / name), table.schema, options=options) as writer:
        writer.write_table(table)


singles = pa.array([0.3, None, 1234.56], pa.float32())
wall = [datetime.datetime(2025, 1, 31, 23, 30), None, datetime.datetime(2025, 7, 1, 0, 15)]
cycle = [datetime.timedelta(seconds=90.5), None, datetime.timedelta(days=1)]
write("types.arrow", pa.table({
    "process_entry_id": pa.array([1, 2, 3], pa.int32()),
    "thumbnail": pa.array([b"\x89", b"\xff\xd8\xff\xe0\x00", b"\x01\x02\x03\x04\x05\x06\x07"]),
    "float32": singles,
    "float32 dictionary": singles.dictionary_encode(),
    "float32 runs": pa.RunEndEncodedArray.from_arrays([1, 2, 3], singles),
    "float16": pa.array([0.3, None, -12.1], pa.float32()).cast(pa.float16()),
    "decimal": pa.array([D("1.14"), None, D("-0.07")], pa.decimal128(12, 4)),
    "duration s": pa.array([90, None, 86400], pa.duration("s")),
    **{f"duration {unit}": pa.array(cycle, pa.duration(unit)) for unit in ["ms", "us", "ns"]},
    "interval": pa.array([(0, 0, 90_500_000_000), None, (0, 1, 0)], pa.month_day_nano_interval()),
    **{f"wall {unit}": pa.array(wall, pa.timestamp(unit)) for unit in ["s", "ms", "us", "ns"]},
    "wall dictionary": pa.array(wall, pa.timestamp("us")).dictionary_encode(),
    "int64": pa.array([2**53 + 1, None, -(2**63)], pa.int64()),
    "uint64": pa.array([2**64 - 1, None, 7], pa.uint64()),
    "int64 dictionary": pa.array([2**53 + 1, None, 7], pa.int64()).dictionary_encode(),
    "decimal id": pa.array([D(10**19 + 1), None, D(10**19 + 2)], pa.decimal128(20, 0)),
    "scaled id": pa.array([D(2**53 + 1), None, D(7)], pa.decimal256(50, 9)),
    "fixed": pa.array([b"A1\0\0\0\0", None, "Süd 2".encode()], pa.binary(6)),
    "char": pa.array(["A1    ", "      ", "Süd 2 "]),
    "varchar": pa.array(["A1 ", None, "A1"]),
    "binary": pa.array([b"A1", None, "Süd 2".encode()]),
    "uuid": pa.array([uuid.UUID("3f2b8c1e-9d4a-4e6f-8b7c-0a1b2c3d4e00").bytes, None, None], pa.binary(16)),
}))

# The numbers fill more than one block of an LZ4 frame.
rows = range(9000)
long = pa.table({"process_entry_id": pa.array([row // 900 for row in rows], pa.int64()), "value": [row % 7 / 4 for row in rows]})
write("lz4.arrow", long, compression="lz4")
write("lz4.feather", long, pa.ipc.new_file, "lz4")
write("zstd.arrow", long, compression="zstd")
