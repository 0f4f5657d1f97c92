// What a workspace asks of the tool that builds the program.
import fs from "node:fs";
import type TS from "typescript";
import { cached } from "../../memo";
import type { ClassRenaming, ImportKind, Skipping } from "../../session";
import type { Compiler } from "../compiler";

export const NAME = "ts-inlinable";
export const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
export const IN_PACKAGE = /[\\/]node_modules[\\/]/;

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const installedFolders = new Map<string, boolean>();

/** A host that preserves symlinks gives a linked package a path in node_modules too, and that one is the user's source. */
export function isInPackage(fileName: string): boolean {
  const folder = PACKAGE_FOLDER.exec(fileName)?.[0];
  if (!folder) return false;
  return cached(installedFolders, folder, () => !fs.existsSync(folder) || IN_PACKAGE.test(fs.realpathSync(folder)));
}

/** The name under which the package that holds the file is installed. */
export function packageNameOf(fileName: string): string | undefined {
  const folder = PACKAGE_FOLDER.exec(fileName)?.[0];
  return folder?.replace(/^.*[\\/]node_modules[\\/]/, "").replace("\\", "/");
}

/** The host leaves the import for the engine to resolve. */
export const EXTERNAL = Symbol("external");

/** Something that the host cannot tell. `why` follows "Cannot inline 'f': ". */
export interface Unknown {
  why: string;
}

/** A file's path or a module's id. Undefined when the host finds nothing, as it may for an import of types. */
export type Resolved = string | typeof EXTERNAL | Unknown | undefined;

export type Answer<Value> = Value | Promise<Value>;

export interface Host {
  resolve(specifier: string, importer: string, kind?: ImportKind): Answer<Resolved>;
  /** It heeds `kind`. Otherwise it answers for an `import`, whose conditions may lead elsewhere than a `require`'s. */
  knowsKinds?: boolean;
  /** The text that the host will hand us for a file. Undefined, or no such method, says that it is the disk's. */
  read?(fileName: string): Answer<string | Unknown | undefined>;
  /** `read` also knows whether a file of a package will come to us at all. */
  knowsLoads?: boolean;
}

export interface Traits {
  /** The folder from which the tsconfig and TypeScript are looked up. */
  root: string;
  /** The tsconfig that the host itself was told to use. */
  tsconfig?: string;
  skipping: Skipping;
  /** It hands us the files of packages too. */
  loadsPackages?: boolean;
  /** Its compiler takes from the tsconfig whether class fields are defined or assigned. */
  followsTsconfig?: boolean;
  /** Its compiler takes the files of packages too. */
  compilesPackages?: boolean;
  renamesClasses?: ClassRenaming;
  /** How the host's compiler differs from one that takes each file alone and leaves ES modules. */
  compilerOptions?(ts: Compiler, given: TS.CompilerOptions): TS.CompilerOptions;
  /** For a host in which the formats of files differ by more than their extensions. */
  isEsm?(fileName: string): boolean;
}

/** For a file that does not come to us, and so gets no hidden exports either. */
export const NOT_HANDED: Unknown = { why: "the build does not pass its file through ts-inlinable" };
