// Runs Python from standard input under Pyodide, with a folder's files as its site-packages.
import { readFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

const pyodide = await loadPyodide();
pyodide.mountNodeFS("/packages", process.argv[2]);
pyodide.runPython("import sys; sys.path.append('/packages')");
pyodide.runPython(readFileSync(0, "utf8"));
