import { catalogue } from "../../phrase";

export const texts = catalogue("table", {
  overSizeLimit: {
    en: "the file is over the limit of 10 MB: check that it is the right file",
    zh: "文件超过了 10 MB 的上限：请确认文件是否正确",
  },
  overRowLimit: {
    en: "the file is past the limit of {limit} rows: split it into several",
    zh: "文件超过了 {limit} 行的上限：请将其拆分为多个文件",
  },
  badCsv: {
    en: "row {row} is not valid CSV: look for a quotation mark that is not closed",
    zh: "第 {row} 行不是有效的 CSV：请检查是否有未闭合的引号",
  },
  workbookAsText: {
    en: "the file is a workbook that was read as text, which damages it: pass it as a Buffer",
    zh: "该文件是工作簿，却被当作文本读取而损坏：请以 Buffer 形式传入",
  },
  oldWorkbook: {
    en: "the file is an .xls workbook, or one with a password: save the sheet as CSV, or as .xlsx with no password",
    zh: "该文件是 .xls 工作簿或带密码的工作簿：请将工作表另存为 CSV 或不带密码的 .xlsx",
  },
  badWorkbook: {
    en: "the file is a damaged workbook, or a ZIP file of another kind: save the sheet as CSV or .xlsx",
    zh: "该文件是已损坏的工作簿或其他类型的 ZIP 文件：请将工作表另存为 CSV 或 .xlsx",
  },
  overUnpackedLimit: {
    en: "the workbook is over the limit of {limit} MB when unpacked: save the sheet alone, or as CSV",
    zh: "工作簿解压后超过了 {limit} MB 的上限：请单独保存该工作表，或另存为 CSV",
  },
  overCellLimit: {
    en: "the workbook's filled area is past the limit of {limit} cells: delete the cells far from the table, or save the sheet alone",
    zh: "工作簿的已用区域超过了 {limit} 个单元格的上限：请删除远离表格的单元格，或单独保存该工作表",
  },
  emptyWorkbook: { en: "the workbook has no filled sheet", zh: "工作簿中没有非空的工作表" },
  severalSheets: {
    en: 'the workbook has several filled sheets ({names}): set "sheet" to the one to read',
    zh: "工作簿中有多个非空工作表（{names}）：请将“sheet”设为要读取的那一个",
  },
  noSuchSheet: {
    en: '"sheet" is {name}, but the filled sheets of the workbook are {names}',
    zh: "“sheet”为 {name}，但工作簿中的非空工作表是 {names}",
  },
});
