import { catalogue } from "../../phrase";

export const texts = catalogue("weighing", {
  errorTooLarge: {
    en: "{volume} µL weighed as {mean} µL, an error over {limit}%, which no table should hide: check the unit of the masses (mg unless one is given), and look for a leak or a clog",
    zh: "{volume} µL 称得 {mean} µL，误差超过 {limit}%，不应靠校准表掩盖：请检查质量的单位（未注明时为 mg），并检查是否漏液或堵塞",
  },
  tooManyVolumes: {
    en: "{count} volumes were weighed, but a table holds {limit}: leave some out",
    zh: "称量了 {count} 个体积，但一张校准表只能存 {limit} 个：请去掉一些",
  },
  tableFull: {
    en: 'a table holds {limit} volumes, but with the stored ones ({kept} µL) there would be {count}: weigh at the stored volumes, or start a new table with "fresh"',
    zh: "一张校准表只能存 {limit} 个体积，加上已存的（{kept} µL）将有 {count} 个：请在已存的体积上称量，或用“fresh”新建一张表",
  },

  volume: { en: "volume", zh: "体积" },
  mass: { en: "mass", zh: "质量" },
  inRow: { en: "the {quantity} in row {row}", zh: "第 {row} 行的{quantity}" },
  ofWeighing: { en: "the {quantity} of weighing {number}", zh: "第 {number} 次称量的{quantity}" },
  weighing: { en: "weighing {number}", zh: "第 {number} 次称量" },
  giveWeighings: {
    en: "give weighings as a list of objects with volume in µL and mass in mg, or as CSV, a workbook or a balance's output",
    zh: "请以含 volume（µL）和 mass（mg）的对象列表、CSV、工作簿或天平输出的形式给出称量数据",
  },
  noWeighings: {
    en: "there are no weighings: give at least one volume with its mass",
    zh: "没有称量数据：请至少给出一个体积及其质量",
  },
  tooManyWeighings: { en: "that is past the limit of {limit} weighings", zh: "超过了 {limit} 次称量的上限" },
  noHeader: {
    en: 'the weighings begin with {start}, and none of the first {rows} rows names a volume and a mass column: add a header such as "Volume (µL),Mass (mg)" or "体积(µL),质量(mg)". If the file has only masses, set "volume" on the node',
    zh: "称量数据以 {start} 开头，前 {rows} 行中没有一行同时给出体积列和质量列：请添加表头，如“体积(µL),质量(mg)”。若文件中只有质量，请在节点上设置“volume”",
  },
  unknownColumns: {
    en: 'row {row} has the columns {headings}, and it is not clear which hold masses: name those "Mass 1", "Mass 2" and so on',
    zh: "第 {row} 行有 {headings} 这些列，无法确定哪些是质量：请将质量列命名为“质量 1”“质量 2”等",
  },
  needsVolume: {
    en: 'the column {heading} in row {row} names no volume: add one to its heading, or set "volume" on the node',
    zh: "第 {row} 行的 {heading} 列没有注明体积：请在列名中加上体积，或在节点上设置“volume”",
  },
  twoColumns: {
    en: "row {row} has two columns that may be the {quantity}, {first} and {second}: rename or remove one",
    zh: "第 {row} 行有两列都可能是{quantity}，即 {first} 和 {second}：请重命名或删除其中一列",
  },
  tooWide: {
    en: "row {row} has more cells than the header has names: name every column",
    zh: "第 {row} 行的单元格比表头的列名多：请为每一列命名",
  },
  tooWideWithCommas: {
    en: "row {row} has more cells than the header has names: if it has decimal commas, save the file with semicolons",
    zh: "第 {row} 行的单元格比表头的列名多：若以逗号作小数点，请改用分号分隔保存文件",
  },
  decimalComma: {
    en: "row {row} may have a decimal comma in its mass, since a whole number follows that: save the file with semicolons, or write the masses with a decimal point",
    zh: "第 {row} 行的质量后面紧跟一个整数，可能是以逗号作小数点：请改用分号分隔保存文件，或用小数点书写质量",
  },
  giveNumber: { en: "give a number, or remove the row", zh: "请给出数字，或删除该行" },
  giveOneReading: {
    en: 'give one mass a line, or add a header such as "Volume (µL),Mass (mg)"',
    zh: "请每行给出一个质量，或添加表头，如“体积(µL),质量(mg)”",
  },
  giveNetMass: {
    en: "give one stroke's net mass, over 0 and up to {limit} mg",
    zh: "请给出单次行程的净质量，应大于 0 且不超过 {limit} mg",
  },
  otherUnit: { en: "its unit {written} does not convert to {unit}", zh: "其单位 {written} 无法换算为 {unit}" },
  twoUnits: {
    en: "it is marked as both {first} and {second}; keep one unit",
    zh: "同时标有 {first} 和 {second} 两种单位；请只保留一种",
  },
  ambiguous: {
    en: "that is ambiguous, since it may mean {small} or {large}; write it with no thousands mark, or with a fourth decimal",
    zh: "含义不明确，可能是 {small}，也可能是 {large}；请去掉千位分隔符，或写出第四位小数",
  },
  farFromOthers: {
    en: "that is far from the other masses at {volume} µL; remove the row if it is a summary or a failed stroke",
    zh: "与 {volume} µL 的其他质量相差很大；若该行是汇总或失败的行程，请删除",
  },
  unstable: {
    en: "the weighing in row {row} is unstable ({reading}): weigh again once the balance has settled, or remove the row",
    zh: "第 {row} 行的称量不稳定（{reading}）：请待天平稳定后重新称量，或删除该行",
  },
  balanceFault: {
    en: "the balance reports an overload, an underload or an error in row {row} ({reading}): weigh again, or remove the row",
    zh: "天平在第 {row} 行报告超载、欠载或错误（{reading}）：请重新称量，或删除该行",
  },
});
