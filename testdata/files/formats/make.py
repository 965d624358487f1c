# The table as pyarrow writes it, in each compression and kind of page.
import datetime
import decimal

import pyarrow as pa
from pyarrow import csv, parquet

table = csv.read_csv("survey.csv", convert_options=csv.ConvertOptions(strings_can_be_null=True))
parquet.write_table(table, "snappy.parquet", row_group_size=25)
parquet.write_table(table, "zstd.parquet", compression="zstd", data_page_version="2.0")
parquet.write_table(table, "gzip.parquet", compression="gzip", use_dictionary=False)
parquet.write_table(table[:2], "brotli.parquet", compression="brotli", store_schema=False, write_statistics=False)
encodings = {"age_in_years": "DELTA_BINARY_PACKED", "dose": "BYTE_STREAM_SPLIT", "arm": "DELTA_LENGTH_BYTE_ARRAY", "story": "DELTA_BYTE_ARRAY"}
parquet.write_table(table, "delta.parquet", use_dictionary=False, column_encoding=encodings, data_page_version="2.0")

types = {
    "price": pa.array([decimal.Decimal("42.07"), None], pa.decimal128(9, 2)),
    "single": pa.array([0.1, 16.35], pa.float32()),
    "at": pa.array([datetime.time(9, 30), None], pa.time64("us")),
    "seen": pa.array([datetime.datetime(2020, 1, 1, 10, 15), None], pa.timestamp("ns")),
    "ok": [True, False],
    "id": [2**62 + 1, 2**62 + 2],
    "tags": [[1, 2], []],
}
parquet.write_table(pa.table(types), "types.parquet", compression="none")
