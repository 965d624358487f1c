// Walks the pages of a Parquet column. hyparquet decodes them, but it trusts their counts: one damaged run length
// makes it loop or fill memory. So each page is expanded and checked here first.

import { decompress } from "fzstd";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert } from "hyparquet/src/convert.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { deltaBinaryUnpack } from "hyparquet/src/delta.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import type { ColumnDecoder, CompressionCodec, DecodedArray, PageHeader } from "hyparquet/src/types.js";
import { expect, unreadable } from "../faults.ts";
import { type Bytes, concat } from "../packing/bytes.ts";
import { gunzip } from "../packing/inflate.ts";

const readerOf = (bytes: Uint8Array) => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

async function expand(stored: Bytes, size: number, codec: CompressionCodec): Promise<Uint8Array> {
  if (size === 0) return new Uint8Array();
  if (codec === "UNCOMPRESSED" || codec === "SNAPPY") return decompressPage(stored, size, codec, undefined);
  if (codec !== "GZIP" && codec !== "ZSTD") throw unreadable(`a Parquet file compressed with ${codec}`);
  const page = codec === "GZIP" ? await gunzip(stored) : decompress(stored, new Uint8Array(size));
  expect(page.length === size);
  return page;
}

/** Writers pad the last run of a page. */
const PADDING = 1024;

/** Checks that runs of `width`-bit values number from `least` to `most`. */
function checkRuns(bytes: Uint8Array, width: number, least: number, most: number): void {
  const reader = readerOf(bytes);
  let count = 0;
  while (reader.offset < bytes.length && count < most) {
    const header = readVarInt(reader);
    const length = header >> 1;
    count += header & 1 ? 8 * length : length;
    reader.offset += header & 1 ? length * width : (width + 7) >> 3;
    expect(length >= 0 && count <= most + PADDING);
  }
  expect(count >= least && width <= 32);
}

/** Checks the lists of differences that a page starts with, and gives the sum of the lengths in all but the last. */
function checkDeltas(bytes: Uint8Array, lists: number, most: number): number {
  const reader = readerOf(bytes);
  const [block, parts, count] = [0, 1, 2].map(() => readVarInt(reader));
  expect(block > 0 && block <= 1 << 16 && parts > 0 && block % (8 * parts) === 0 && count >= 0 && count <= most);
  if (lists === 1) return 0;
  const lengths = new Int32Array(count);
  reader.offset = 0;
  deltaBinaryUnpack(reader, count, lengths);
  return lengths.reduce(
    (sum, length) => sum + Math.abs(length),
    checkDeltas(bytes.subarray(reader.offset), lists - 1, most),
  );
}

/** Gives a data page's bytes, expanded and checked. `spend` counts bytes against the size limit. */
async function dataPage(
  header: PageHeader,
  stored: Bytes,
  column: ColumnDecoder,
  spend: (bytes: number) => void,
): Promise<Uint8Array> {
  const second = header.data_page_header_v2;
  const { num_values: count, encoding } =
    second ?? (header.data_page_header as NonNullable<PageHeader["data_page_header"]>);
  const optional = column.element.repetition_type !== "REQUIRED";
  // The second version of a page keeps the runs that mark its nulls uncompressed, and gives their length in its header.
  const plain = second ? second.definition_levels_byte_length + second.repetition_levels_byte_length : 0;
  expect(plain >= 0 && (second?.num_nulls ?? 0) >= 0);
  const codec = second?.is_compressed === false ? "UNCOMPRESSED" : column.codec;
  const page = concat([
    stored.subarray(0, plain),
    await expand(stored.subarray(plain), header.uncompressed_page_size - plain, codec),
  ]);
  const start = second ? second.repetition_levels_byte_length : 4;
  const end = second ? plain : optional ? 4 + readerOf(page).view.getUint32(0, true) : 0;
  if (optional) checkRuns(page.subarray(start, end), 1, count, count);
  const values = page.subarray(end);
  if (encoding === "RLE" && (second || column.type === "BOOLEAN")) checkRuns(values.subarray(4), 1, 0, count);
  else if (/^RLE|DICTIONARY$/.test(encoding)) checkRuns(values.subarray(1), values[0] ?? 0, 0, count);
  else if (encoding.startsWith("DELTA")) spend(checkDeltas(values, encoding === "DELTA_BYTE_ARRAY" ? 2 : 1, count));
  return page;
}

/** Yields the `rows` values of one chunk of a flat column, a page at a time. */
export async function* pagesOf(
  chunk: Bytes,
  rows: number,
  column: ColumnDecoder,
  spend: (bytes: number) => void,
): AsyncGenerator<DecodedArray> {
  const reader = readerOf(chunk);
  const expanded: ColumnDecoder = { ...column, codec: "UNCOMPRESSED" };
  let dictionary: DecodedArray | undefined;
  for (let left = rows; left > 0; ) {
    const header = parquetHeader(reader);
    const { compressed_page_size: length, uncompressed_page_size: size } = header;
    expect(length >= 0 && size >= 0 && reader.offset + length <= chunk.length);
    spend(size);
    const stored = chunk.subarray(reader.offset, reader.offset + length);
    reader.offset += length;
    const isDictionary = header.type === "DICTIONARY_PAGE";
    const data = header.type === "DATA_PAGE" ? { ...header, data_page_header_v2: undefined } : header;
    const count = (isDictionary ? header.dictionary_page_header : (data.data_page_header_v2 ?? data.data_page_header))
      ?.num_values;
    expect(count !== undefined && count >= 0 && count <= (isDictionary ? size : left));
    const page = isDictionary ? await expand(stored, size, column.codec) : await dataPage(data, stored, column, spend);
    const values =
      readPage(readerOf(page), { ...data, compressed_page_size: page.length }, expanded, dictionary, 0).data ?? [];
    if (isDictionary) dictionary = convert(values, column);
    else {
      expect(values.length >= count);
      left -= count;
      yield values.slice(0, count);
    }
  }
}
