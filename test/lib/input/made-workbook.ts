import { deflateRawSync } from "node:zlib";
import { storedZip } from "../../../lib/input/table/zip";

/** An archive whose files are deflated, as a spreadsheet's are. `claimed` replaces their true unpacked sizes. */
export function deflatedZip(files, claimed?) {
  const contents = Object.values(files).map((text) => Buffer.from(text as string));
  const zip = storedZip(new Map(Object.keys(files).map((name, index) => [name, deflateRawSync(contents[index])])));
  let listing = zip.readUInt32LE(zip.length - 6);
  for (const { length } of contents) {
    zip.writeUInt16LE(8, listing + 10);
    zip.writeUInt32LE(claimed ?? length, listing + 24);
    listing += 46 + zip.readUInt16LE(listing + 28);
  }
  return zip;
}

function cell(value, address) {
  if (value === null) return "";
  if (typeof value === "function") return value(address);
  if (typeof value === "number") return `<c r="${address}"><v>${value}</v></c>`;
  return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
}

function sheetXml(rows) {
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cell(value, String.fromCharCode(65 + column) + (at + 1))).join("")}</row>`;
  return `<worksheet><sheetData>${typeof rows === "string" ? rows : rows.map(row).join("")}</sheetData></worksheet>`;
}

/** An .xlsx of `{name: rows}`. A cell is a text, a number, null or a function that gives XML; rows may be XML too. */
export function workbook(sheets, claimedSize?) {
  const names = Object.keys(sheets);
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const listed = names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at}"/>`);
  const links = names.map(
    (_, at) => `<Relationship Id="rId${at}" Type="${type}/worksheet" Target="worksheets/s${at}.xml"/>`,
  );
  return deflatedZip(
    {
      "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets>${listed.join("")}</sheets></workbook>`,
      "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
      ...Object.fromEntries(names.map((name, at) => [`xl/worksheets/s${at}.xml`, sheetXml(sheets[name])])),
    },
    claimedSize,
  );
}
