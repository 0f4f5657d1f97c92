// What `require("ts-inlinable")` gives. It is a function because tsserver takes nothing else for a plugin.
/* eslint-disable @typescript-eslint/no-require-imports, @typescript-eslint/no-namespace -- the only way to type `module.exports = function` */
import type TS from "typescript";
import api = require("../index");
import { createEditorPlugin } from "./editor/plugin";

function dispatch(...args: unknown[]): unknown {
  const { typescript } = (args[0] ?? {}) as { typescript?: typeof TS };
  return typescript ? createEditorPlugin(typescript) : Reflect.apply(api.default, undefined, args);
}

const inlinable = Object.assign(dispatch, api) as typeof api.default & typeof api;

declare namespace inlinable {
  type Attachment = api.Attachment;
  type Options = api.Options;
  type ReportedCall = api.ReportedCall;
  type Transformer = api.Transformer;
}

export = inlinable;
