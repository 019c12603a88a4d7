import { MODELS } from "../../lib/devices/registry";
import { describeModel } from "../../nodes/common/admin/models";
import { loadModels } from "../../nodes/common/editor/devices";

/** Call it inside `describe`. It gives the forms' checks and labels the little that they need of a browser. */
export function useEditorStub(configs: { id: string; type: string }[]): void {
  const stubs = {
    $: { ajax: () => MODELS.map((model) => describeModel(model, "en-US")) },
    RED: {
      i18n: { lang: () => "en-US" },
      nodes: {
        node: (id) => configs.find((config) => config.id === id),
        eachConfig: (visit) => configs.forEach(visit),
        workspace: () => undefined,
      },
      workspaces: { active: () => "tab" },
      utils: { validateTypedProperty: () => true },
    },
  };
  before(() => {
    Object.assign(globalThis, stubs);
    return loadModels();
  });
  after(() => Object.keys(stubs).forEach((name) => Reflect.deleteProperty(globalThis, name)));
}
