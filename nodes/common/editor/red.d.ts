/** A node as the editor holds it: its saved properties beside the editor's own. */
interface EditorNode extends Record<string, unknown> {
  id: string;
  type: string;
  z?: string;
  /** Disabled. */
  d?: boolean;
  valid?: boolean;
  /** Of a config node: the nodes that name it. */
  users?: EditorNode[];
}

interface RegisteredType {
  defaults: Record<string, unknown>;
  /** The id is the namespace of the node's catalogue. */
  set: { id: string };
  _(key: string, options?: Record<string, unknown>): string;
}

/** The part of the editor's API that we use. The published types stop at Node-RED 1. */
declare const RED: {
  _(key: string, options?: Record<string, unknown>): string;
  actions: { add(name: string, action: () => void, options: { label: string }): void; invoke(name: string): void };
  comms: { subscribe<Message>(topic: string, listener: (topic: string, message: Message) => void): void };
  editor: { validateNode(node: EditorNode): boolean; editConfig(property: "", type: string, id: string): void };
  events: {
    on<Subject>(event: string, listener: (subject: Subject) => void): void;
    emit(event: string, subject: unknown): void;
  };
  history: { push(change: object): void };
  notify(content: JQuery | string, options: object): { close(): void };
  settings: { getLocal(key: string): string | null; setLocal(key: string, value: string): void };
  sidebar: { addTab(options: object): void; containsTab(id: string): boolean; show(id: string): void };
  user: { hasPermission(permission: string): boolean };
  i18n: { lang(): string };
  nodes: {
    id(): string;
    import(nodes: object[]): unknown;
    /** Whether there are changes that are not deployed. */
    dirty(isDirty?: boolean): boolean;
    node(id: string): EditorNode | undefined;
    workspace(id: string): { disabled?: boolean } | undefined;
    getType(type: string): RegisteredType;
    eachNode(visit: (node: EditorNode) => void): void;
    eachConfig(visit: (node: EditorNode) => void): void;
  };
  utils: { validateTypedProperty(value: string, type: string): true | string };
  workspaces: { active(): string };
  view: { redraw(): void };
};

interface JQuery {
  typedInput(options: { types: (string | object)[]; typeField?: JQuery }): this;
  typedInput(action: "type" | "value"): string;
  typedInput(action: "type" | "value", value: string): void;
  typedInput(action: "types", types: (string | object)[]): void;
  autocomplete(options: Record<string, unknown>): this;
  autocomplete(action: "search", term: string): this;
}
