import assert from "node:assert/strict";
import { readWorklist } from "../../../lib/input/worklist/read-worklist";

const place = (plate, well) => [plate, well].filter(Boolean).join("/");
const brief = async (text) =>
  (await readWorklist(text, { rounding: 0 })).rows
    .map((row) => `${place(row.fromPlate, row.from)}>${place(row.toPlate, row.to)}:${row.volume}`)
    .join(" ");

/** Each case is a file's text, and its rows or the reason for refusing it. */
function cases(files) {
  for (const [name, [text, expected]] of Object.entries<[string, string | RegExp]>(files)) {
    if (typeof expected === "string") it(`reads ${name}`, async () => assert.equal(await brief(text), expected));
    else it(`refuses ${name}`, () => assert.rejects(brief(text), { code: "INVALID_INPUT", message: expected }));
  }
}

describe("worklists from other instruments", () => {
  for (const header of [
    "srcpos,srcwell,destpos,destwell,vol",
    "SOURCEPOS,SOURCEWELL,DESTPOS,DESTWELL,VOLUME",
    "srcplate,srcwell,dstplate,dstwell,transfervol",
    "SourceDeckPosition,SourceWell,TargetDeckPosition,TargetWell,TransferVolume [µl]",
    "Source BC,Source Well,Dest BC,Dest Well,Volume",
    "Source DNA Plate,Source Well,Dest 96 Plate,Dest Well,Volume",
    "Asp_Rack,Asp_Pos,Disp_Rack,Disp_Pos,Vol_ul",
    "来源板位,来源孔位,目的板位,目的孔位,移液量（ul）",
    "吸液板位,吸液孔位,放液板位,放液孔位,吸液量",
    "原板,原孔位,目标板,目标孔位,加样体积/μL",
    "起始板,起始孔,终点板,终点孔,移液体积",
    "來源板,來源孔,目標板,目標孔,體積",
  ]) {
    it(`keeps the plates of ${header}`, async () =>
      assert.equal(await brief(`${header}\n1,A1,2,B1,10\n3,A1,4,B1,20`), "1/A1>2/B1:10 3/A1>4/B1:20"));
  }

  cases({
    "a labware id": ["LabID,PosID,Vol\nP1,A1,10\nP2,A1,20", ">P1/A1:10 >P2/A1:20"],
    "a plate by its use": ["PCR Plate,Well,Volume\nP1,B1,10\nP2,B1,10", ">P1/B1:10 >P2/B1:10"],
    "a plate's type as no plate": ["Plate Type,Well,Volume\nflat,B1,10\nround,B2,10", ">B1:10 >B2:10"],
    "plates of no clear side": ["Assay Plate,Dest Well,Volume\nP1,B1,10\nP2,B1,10", /"Assay Plate".*rename/],
    "several reagents with no source": ["Reagent,Well,Volume\nWater,B1,10\nBuffer,B1,10", /"Reagent".*"fromColumn"/],
    "one reagent with no source": ["Reagent,Well,Volume\nWater,B1,10\nWater,B2,10", ">B1:10 >B2:10"],
    "two columns called Well": ["Source Plate,Well,Dest Plate,Well,Volume\nS,A1,D,B1,5", /called "Well": rename/],
    "a .gwl that begins with a bare wash": ["W\nA;S;;;1;;10\nD;D;;;2;;10", "S/1>D/2:10"],
  });
});

describe("rows that are named like a summary", () => {
  cases({
    "a sample called Mean": ["Sample,Source,Dest,Volume\nMean,1,2,5\nx,1,3,5", "1>2:5 1>3:5"],
    "a source called Sum": ["Source,Dest,Volume\nSum,tube,5\nwater,vial,6", "Sum>tube:5 water>vial:6"],
    "a standard called Std": ["Tube,Volume\nStd,5\nBlank,5", ">Std:5 >Blank:5"],
    "a standard with no well": ["Sample,Well,Volume\nStd,,5\nBlank,A2,5", /Line 2: .*"Well" is empty/],
    "statistics below wells": ["Well,Volume\nA1,4\nA2,6\nMean,5\nStd,1", ">A1:4 >A2:6"],
    "a total in other words": ["Well,Volume\nA1,5\nA2,5\nTotal volume (uL),10", ">A1:5 >A2:5"],
    "a total in Chinese": ["孔位,体积\nA1,5\nA2,5\n总体积,10", ">A1:5 >A2:5"],
    "totals that add up": ["Tube,Volume\nred,5\nSubtotal,5\nblue,6\nSubtotal,6\nTotal,11", ">red:5 >blue:6"],
    "a total that does not add up": ["Tube,Volume\nred,5\nTotal,7", /Line 3: "Total" may be a summary/],
    "a tube called Total RNA": ["Well,Volume\nA1,5\nTotal RNA,7", /Line 3: "Total RNA" may be a summary/],
    "samples numbered with #": ["Sample,Well,Volume\n# 1,A1,5\n#2,A2,5", ">A1:5 >A2:5"],
    "a row that may be commented out": ["Well,Volume\nA1,5\n#A2,5", /Line 3: .*"#A2"/],
  });
});

describe("a comma in a volume of a comma-separated file", () => {
  cases({
    "one that fills a column left out elsewhere": ["Well,Volume,Conc\nA1,2,5\nA2,10", /Line 2: .*decimal comma/],
    "one that shifts the next column": ["Well,Volume,Conc,Note\nA1,2,5,30\nA2,10,30", /Line 2: .*decimal comma/],
    "one that shifts a name": ["Well,Volume,Name,Note\nA1,2,5,red\nA2,10,blue", /Line 2: .*decimal comma/],
    "a thousands mark": ["Well,Volume,Speed\nA1,1,000\nA2,500,", /Line 2: .*decimal comma/],
    "a column of numbers after the volume": ["Well,Volume,Tip,Note\nA1,10,1,new\nA2,20,2", ">A1:10 >A2:20"],
  });
});
