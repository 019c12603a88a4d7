import { catalogue } from "../../phrase";

export const texts = catalogue("worklistFile", {
  giveWorklist: {
    en: "give a list of objects with volume, from and to, or a CSV, .xlsx or .gwl file as text or a Buffer",
    zh: "请给出含 volume、from 和 to 的对象列表，或以文本或 Buffer 形式给出 CSV、.xlsx 或 .gwl 文件",
  },
  noTransfers: {
    en: "the worklist has no transfers: give at least one row with a volume over 0",
    zh: "工作列表中没有移液：请至少给出一行体积大于 0 的记录",
  },
  noHeader: {
    en: 'the worklist begins with {start}, and none of its first {rows} rows is a header: add one such as "Source Well,Destination Well,Volume (µL)", or name the columns with "volumeColumn", "fromColumn" and "toColumn"',
    zh: "工作列表以 {start} 开头，前 {rows} 行中没有表头：请添加表头，如“源孔,目标孔,体积(µL)”，或用“volumeColumn”“fromColumn”和“toColumn”指定各列",
  },
  inHeader: { en: "line {line}: {cause}", zh: "第 {line} 行：{cause}" },
  noSuchColumn: {
    en: '"{property}" is {name}, but the columns are {headings}',
    zh: "“{property}”为 {name}，但现有的列是 {headings}",
  },
  sameHeading: {
    en: "several columns are called {heading}: rename all but one",
    zh: "有多列都叫 {heading}：请只保留一列使用该名称",
  },
  columnTwice: {
    en: 'the column {heading} is named by more than one of "volumeColumn", "fromColumn" and "toColumn"',
    zh: "{heading} 列被“volumeColumn”“fromColumn”和“toColumn”中的多项同时指定",
  },
  noVolumeColumn: {
    en: 'none of the columns {headings} is clearly the volume to transfer: set "volumeColumn" to its heading',
    zh: "{headings} 中没有哪一列明确是移液体积：请将“volumeColumn”设为该列的列名",
  },
  severalVolumes: {
    en: 'the columns {headings} could each be the volume: set "volumeColumn" to the one to transfer',
    zh: "{headings} 这几列都可能是体积：请将“volumeColumn”设为要移液的那一列",
  },
  unclearWells: {
    en: 'it is not clear what the wells in {headings} are: set "fromColumn" to the source and "toColumn" to the destination',
    zh: "无法确定 {headings} 中的孔位是源还是目标：请将“fromColumn”设为源孔列，将“toColumn”设为目标孔列",
  },
  unnamedSources: {
    en: 'the column {heading} names several liquids, but no column is the source: set "fromColumn" to it, or remove it if all come from one source',
    zh: '列 {heading} 列出了多种液体，但没有哪一列是源：请将 "fromColumn" 设为该列；若全部来自同一个源，请删除该列',
  },
  unclearPlate: {
    en: 'the column {heading} names several plates, but not whether they are sources or destinations: rename it "Source Plate" or "Destination Plate"',
    zh: "{heading} 列中有多块板，但未说明是源板还是目标板：请将其改名为“源板”或“目标板”",
  },
  echoUnit: {
    en: '{heading} is in nL on an Echo but in µL elsewhere: set "unit" to nL or µL',
    zh: "{heading} 在 Echo 上以 nL 为单位，在其他仪器上以 µL 为单位：请将“unit”设为 nL 或 µL",
  },
  unclearUnit: {
    en: '{heading} leaves the unit of the volumes unclear: set "unit" to nL, µL or mL',
    zh: "{heading} 使体积的单位不明确：请将“unit”设为 nL、µL 或 mL",
  },
  foreignUnit: {
    en: "{heading} has a unit that cannot be used: give the volumes in one of nL, µL and mL",
    zh: "{heading} 的单位无法使用：请以 nL、µL、mL 中的一种给出体积",
  },
  unitContradicts: {
    en: '"unit" is {unit}, but {heading} says {written}: correct one of them, or leave "unit" empty',
    zh: "“unit”为 {unit}，但 {heading} 标明的是 {written}：请更正其中之一，或将“unit”留空",
  },
  gwlUnit: {
    en: '"unit" is {unit}, but a .gwl file is always in µL: leave "unit" empty',
    zh: "“unit”为 {unit}，但 .gwl 文件总是以 µL 为单位：请将“unit”留空",
  },

  volume: { en: "the volume", zh: "体积" },
  row: { en: "the row", zh: "该行" },
  column: { en: "the column {heading}", zh: "{heading} 列" },
  inWell: { en: "{problem} (well {well})", zh: "{problem}（{well} 孔）" },
  giveVolume: { en: "give a number, or 0 for no transfer", zh: "请给出数字；不移液请填 0" },
  negative: { en: "a volume cannot be negative", zh: "体积不能为负" },
  tooLarge: { en: "that is too large for a volume", zh: "作为体积过大" },
  otherUnit: { en: "{written} is not nL, µL or mL", zh: "{written} 不是 nL、µL 或 mL" },
  twoUnits: {
    en: "it is marked as both {first} and {second}; keep one unit",
    zh: "同时标有 {first} 和 {second} 两种单位；请只保留一种",
  },
  missingUnit: {
    en: 'other rows name a unit that is not µL, so give this one its unit too, or set "unit"',
    zh: "其他行标有 µL 以外的单位，请为此行也注明单位，或设置“unit”",
  },
  ambiguous: {
    en: "that may mean {small} or {large}; write it with no thousands mark, or with a fourth decimal",
    zh: "可能是 {small}，也可能是 {large}；请去掉千位分隔符，或写出第四位小数",
  },
  underOne: {
    en: "{volume} µL is less than the pump's smallest stroke of 1 µL",
    zh: "{volume} µL 小于泵的最小行程 1 µL",
  },
  notWhole: {
    en: '{volume} µL is not whole, and {rounded} µL would be off by {error}%, more than "rounding" allows',
    zh: "{volume} µL 不是整数，取整为 {rounded} µL 的误差为 {error}%，超过了“rounding”允许的范围",
  },
  leastRounding: {
    en: 'Set "rounding" to {rounding}% or more to allow the rounding to whole µL.',
    zh: "将“rounding”设为 {rounding}% 或更大，即可允许取整到整数 µL。",
  },
  giveName: {
    en: "give every row a well or a name, as plain text on one line",
    zh: "请为每一行给出孔位或名称，须为单行纯文本",
  },
  giveRowLetter: { en: "give a row as a letter and a column as a number", zh: "请用字母表示行，用数字表示列" },
  giveObject: { en: "give an object with volume, from and to", zh: "请给出含 volume、from 和 to 的对象" },
  giveScalar: { en: "give a text or a number", zh: "请给出文本或数字" },
  tooManyKeys: {
    en: "the rows have more than {limit} different keys: keep only volume, from, to, fromPlate and toPlate",
    zh: "各行的键名超过了 {limit} 种：请只保留 volume、from、to、fromPlate 和 toPlate",
  },
  tooWide: {
    en: "it has more cells than the header has names; name every column, and if it has decimal commas, save the file with semicolons",
    zh: "单元格比表头的列名多；请为每一列命名，若以逗号作小数点，请改用分号分隔保存文件",
  },
  decimalComma: {
    en: "its volume may have a decimal comma, since a whole number follows it; save the file with semicolons, or use a decimal point",
    zh: "体积后面紧跟一个整数，可能是以逗号作小数点；请改用分号分隔保存文件，或改用小数点",
  },
  shiftedByComma: {
    en: "its volume may have a decimal comma, since a whole number follows it and other rows have fewer cells; use a decimal point, or give every row all its commas",
    zh: "其体积后紧跟一个整数，且其他行的单元格更少，可能使用了小数逗号；请改用小数点，或补全每一行的逗号",
  },
  totalOrTransfer: {
    en: "{label} may be a summary of the rows above or a transfer of its own; remove the row, or give it another name",
    zh: "{label} 可能是上方各行的汇总，也可能是一次移液；请删除该行，或改用其他名称",
  },
  aboveHeader: {
    en: "it looks like a transfer, but stands above the header; move it below, or remove it",
    zh: "该行像是一次移液，却位于表头之上；请将其移到表头下方或删除",
  },
  otherDelimiter: {
    en: "it is not separated as the header is; use one delimiter in the whole file",
    zh: "该行的分隔符与表头不同；请在整个文件中使用同一种分隔符",
  },
  secondMap: {
    en: "a second plate map begins here; keep one in a file, or give a list with a column for the plate",
    zh: "此处开始了第二张板图；一个文件只能有一张，或改用带有板名列的列表",
  },
  rowTwice: { en: "row {letter} is in the plate map twice", zh: "板图中 {letter} 行出现了两次" },
  noColumnNumber: {
    en: "it has a volume under {heading}, which is not a column number; correct that heading, or remove the column",
    zh: "该行在 {heading} 下有体积，但它不是列号；请更正该列名，或删除该列",
  },
  noRowLetter: {
    en: "it has volumes but no row letter; begin it with one, or remove it",
    zh: "该行有体积但没有行字母；请在行首加上字母，或删除该行",
  },

  unknownRecord: {
    en: "{record} is not a record that one needle can follow; only A, D, R, W, WD, F, S, C and a plain B are",
    zh: "{record} 不是单针能够执行的记录；只支持 A、D、R、W、WD、F、S、C 和不带参数的 B",
  },
  fieldCount: {
    en: "{record} needs {needed} fields, but the line has {count}",
    zh: "{record} 记录需要 {needed} 个字段，但该行有 {count} 个",
  },
  noPosition: { en: "it has no position", zh: "该行没有给出位置" },
  badRange: {
    en: "its positions must be whole numbers from 1, and a range must not run backwards",
    zh: "位置必须是从 1 开始的整数，且范围不能倒序",
  },
  severalTips: {
    en: "it aspirates before the A of line {line} was dispensed, which takes several tips; with one needle, follow each A with its D lines",
    zh: "第 {line} 行的 A 尚未吐液就再次吸液，这需要多个吸头；使用单针时，每个 A 之后须紧跟它的 D",
  },
  otherTip: {
    en: "it dispenses with another tip than the A of line {line}, but there is only one needle",
    zh: "该行吐液所用的吸头与第 {line} 行的 A 不同，但只有一根针",
  },
  neverDispensed: { en: "this A has no D after it", zh: "此 A 之后没有 D" },
  noAspirate: { en: "this D has no A before it since the last wash", zh: "自上次清洗以来，此 D 之前没有 A" },
  overAspirate: {
    en: "the D lines up to here dispense {dispensed} µL, but the A of line {line} draws only {drawn} µL",
    zh: "到此为止的 D 共排出 {dispensed} µL，但第 {line} 行的 A 只吸入 {drawn} µL",
  },
});
