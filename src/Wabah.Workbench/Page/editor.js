// The editor holds the text. Sliders and the server change it only through edits, so undo covers everything.
let editor;
let names = [];
let marks = [];
let agreed;
let isFollowing = false;

function describeLanguage({ keywords, functions }) {
  monaco.languages.register({ id: "wabah" });
  monaco.languages.setLanguageConfiguration("wabah", {
    comments: { lineComment: "#" },
    brackets: [["(", ")"]],
    wordPattern: /[\p{L}_][\p{L}\p{N}_]*/u,
    onEnterRules: [{ beforeText: /^scenario\s/, action: { indentAction: monaco.languages.IndentAction.Indent } }],
  });
  monaco.languages.setMonarchTokensProvider("wabah", {
    unicode: true,
    keywords,
    functions,
    tokenizer: {
      root: [
        [/#.*/, "comment"],
        [/"[^"]*"?/, "string"],
        [/->|→/, "keyword"],
        [/\d{4}-\d\d-\d\d|\d[\d_]*(\.\d+)?([eE][+\-]?\d+)?/, "number"],
        [/[\p{L}_][\p{L}\p{N}_]*(?=\()/u, { cases: { "@functions": "type", "@default": "" } }],
        [/[\p{L}_][\p{L}\p{N}_]*(?=\s*=)/u, ""],
        [/[\p{L}_][\p{L}\p{N}_]*/u, { cases: { "@keywords": "keyword", "@default": "" } }],
      ],
    },
  });
  monaco.languages.registerCompletionItemProvider("wabah", {
    triggerCharacters: ['"'],
    provideCompletionItems(model, position) {
      const before = model.getLineContent(position.lineNumber).slice(0, position.column - 1);
      const isQuoted = before.split('"').length % 2 === 0;
      const start = isQuoted ? before.lastIndexOf('"') + 1 : model.getWordUntilPosition(position).startColumn;
      const range = new monaco.Range(position.lineNumber, start, position.lineNumber, position.column);
      const { Variable, Keyword, Function } = monaco.languages.CompletionItemKind;
      const all = [
        ...names.map(([label, detail, filterText]) => ({ label, detail, filterText, kind: Variable })),
        ...keywords.map((label) => ({ label, kind: Keyword })),
        ...functions.map((label) => ({ label, kind: Function })),
      ];
      const fitting = all.filter(({ label }) => !before.includes("#") && label.startsWith('"') === isQuoted);
      return { suggestions: fitting.map((item) => ({ ...item, insertText: item.label, range })) };
    },
  });
  monaco.editor.defineTheme("wabah", {
    base: "vs",
    inherit: true,
    rules: [
      { token: "comment", foreground: "59616b" },
      { token: "keyword", foreground: "0b5f94", fontStyle: "bold" },
      { token: "number", foreground: "9c4300" },
      { token: "string", foreground: "006b4e" },
      { token: "type", foreground: "7d3c78" },
    ],
    colors: {
      "editorLineNumber.foreground": "#6a727c",
      "editorLineNumber.dimmedForeground": "#6a727c",
      "editor.lineHighlightBackground": "#f5f7f9",
    },
  });
}

export async function open(page, key, text, ariaLabel, language) {
  require.config({ paths: { vs: "/assets/vs" } });
  await new Promise((loaded) => require(["vs/editor/editor.main"], loaded));
  describeLanguage(language);
  editor = monaco.editor.create(document.getElementById("editor"), {
    value: text,
    language: "wabah",
    theme: "wabah",
    ariaLabel,
    automaticLayout: true,
    tabFocusMode: true,
    tabSize: 2,
    fontSize: 13,
    wordWrap: "on",
    wrappingIndent: "indent",
    lineNumbersMinChars: 3,
    folding: false,
    links: false,
    padding: { top: 10 },
    minimap: { enabled: false },
    stickyScroll: { enabled: false },
    bracketPairColorization: { enabled: false },
    unicodeHighlight: { ambiguousCharacters: false },
    scrollBeyondLastLine: false,
    wordBasedSuggestions: "off",
    acceptSuggestionOnEnter: "smart",
    fixedOverflowWidgets: true,
  });

  // A list of errors that opens below must not cover the line that is being typed.
  editor.onDidLayoutChange(() => editor.hasTextFocus() && editor.revealPosition(editor.getPosition()));

  // The browser keeps each text until the server says that it is on disk.
  async function send(edited, from = null) {
    const kept = JSON.stringify([edited, from ?? agreed]);
    localStorage.setItem(key, kept);
    if (!document.body.dataset.offline && (await page.invokeMethodAsync("Edited", edited, from).catch(() => false))) {
      agreed = edited;
      localStorage.getItem(key) === kept && localStorage.removeItem(key);
    }
  }

  agreed = text;
  editor.onDidChangeModelContent(() => isFollowing || send(editor.getValue()));
  const [unsent, from] = JSON.parse(localStorage.getItem(key)) ?? [text];
  localStorage.removeItem(key);
  if (unsent !== text) {
    follow(unsent);
    send(unsent, from);
  }

  mark(marks, names);
}

// Shows a text that the server has already, so it is not sent back over a newer one.
export function follow(text) {
  isFollowing = true;
  setText(text);
  [isFollowing, agreed] = [false, text];
}

export function setText(text) {
  const model = editor?.getModel();
  if (!model || model.getValue() === text) {
    return;
  }

  // What is the same at the start is left alone, so that the view can go to the change.
  const old = model.getValue();
  let same = 0;
  while (same < old.length && old[same] === text[same]) {
    same++;
  }

  const from = model.getPositionAt(same);
  const range = monaco.Range.fromPositions(from, model.getPositionAt(old.length));
  editor.pushUndoStop();
  editor.executeEdits(
    "wabah",
    [{ range, text: text.slice(model.getOffsetAt(from)) }],
    [monaco.Selection.fromPositions(from)],
  );
  editor.pushUndoStop();
  editor.revealLineInCenterIfOutsideViewport(from.lineNumber);
}

export function mark(problems, words) {
  [marks, names] = [problems, words];
  if (editor) {
    const { Error, Warning } = monaco.MarkerSeverity;
    const markers = marks.map((problem) => ({ ...problem, severity: problem.isError ? Error : Warning }));
    monaco.editor.setModelMarkers(editor.getModel(), "wabah", markers);
  }
}

export function goTo(lineNumber, column) {
  editor.setPosition({ lineNumber, column });
  editor.revealLineInCenter(lineNumber);
  editor.focus();
}

// A slider that is being moved is ahead of the server, and is left where it is.
let moving = null;
let rest;
export function placeSliders() {
  for (const slider of document.querySelectorAll("input[data-line]")) {
    if (slider !== moving) {
      slider.value = slider.dataset.value;
    }
  }
}

document.addEventListener("input", ({ target }) => {
  const model = editor?.getModel();
  if (!model || !target.dataset?.line) {
    return;
  }

  // The text may be ahead of the server, so the line is found by its name. An override is not the definition.
  const split = (text) => /^(([^=#]*?)\s*=\s*)([^#]*?)(\s*)(#.*)?$/.exec(text);
  const isIt = (found) => found?.[2] === target.dataset.head && !/\s(from|until)\s/.test(found[3]);
  const all = model.getLinesContent().map(split);
  const line = isIt(all[target.dataset.line - 1]) ? Number(target.dataset.line) : all.findIndex(isIt) + 1;
  const parts = all[line - 1];
  if (!parts) {
    return;
  }

  if (moving !== target) {
    editor.pushUndoStop();
  }

  // A comment stays in its column where there is room.
  const [, head, , value, gap, comment] = parts;
  const written = String(Number(Number(target.value).toPrecision(10)));
  const text = comment ? (written + " ").padEnd(value.length + gap.length) : written;
  const range = new monaco.Range(line, head.length + 1, line, head.length + value.length + gap.length + 1);
  editor.executeEdits(
    "slider",
    [{ range, text }],
    [new monaco.Selection(line, head.length + 1, line, head.length + 1)],
  );
  editor.revealLineInCenterIfOutsideViewport(line);
  moving = target;
  clearTimeout(rest);
  rest = setTimeout(() => {
    moving = null;
    editor.pushUndoStop();
  }, 700);
});

document.addEventListener("keydown", (event) => {
  const action = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (action && (event.ctrlKey || event.metaKey) && !event.target.closest("#editor, input:not([type=range]), select")) {
    event.preventDefault();
    moving = null;
    editor?.getModel()[action]();
  }
});
