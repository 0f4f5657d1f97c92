// Under Yarn's Plug'n'Play there is no node_modules. Yarn patches the package named `typescript` to do without, and not
// the copy that we ship. So that copy is shown the folders that it looks for.
import Module from "node:module";
import path from "node:path";
import type TS from "typescript";

interface Locator {
  name: string | null;
}

interface Package {
  packageLocation: string;
  packageDependencies: Map<string, unknown>;
}

interface Api {
  findPackageLocator(location: string): Locator | null;
  getPackageInformation(locator: Locator): Package | null;
  resolveToUnqualified(request: string, issuer: string, options: { considerBuiltins: boolean }): string | null;
}

const IN_NODE_MODULES = /^(.*)\/node_modules(?:\/(@[^/]+)?\/?([^/]+)?(.*))?$/;
const patched = new WeakSet<TS.System>();

export function showPlugNPlay(system: TS.System, directory: string): void {
  const { findPnpApi } = Module as { findPnpApi?(from: string): Api | null };
  const api = findPnpApi?.(path.resolve(directory, "package.json"));
  if (!api || patched.has(system)) return;
  patched.add(system);

  const dependenciesAt = (folder: string): string[] => {
    const locator = api.findPackageLocator(`${folder}/`);
    const found = locator && api.getPackageInformation(locator);
    // A peer dependency that nobody provides is null.
    return found && path.relative(found.packageLocation, folder) === ""
      ? [...found.packageDependencies].flatMap(([name, reference]) => (reference ? name : []))
      : [];
  };
  /** For a node_modules folder or a scope in one. */
  const foldersIn = (name: string): string[] => {
    const [, owner, scope, inner] = IN_NODE_MODULES.exec(name) ?? [];
    if (owner === undefined || inner) return [];
    const parts = dependenciesAt(owner).map((each) => each.split("/"));
    return [...new Set(parts.flatMap(([first, second]) => (!scope ? first : first === scope ? second : [])))];
  };
  const located = (name: string): string => {
    const [, owner, scope, inner, rest] = IN_NODE_MODULES.exec(name) ?? [];
    const request = scope ? `${scope}/${inner}` : inner;
    if (!inner || !dependenciesAt(owner).includes(request)) return name;
    const folder = api.resolveToUnqualified(request, `${owner}/`, { considerBuiltins: false });
    return folder ? path.resolve(folder).replaceAll(path.sep, "/") + rest : name;
  };

  const real = { ...system };
  system.fileExists = (name) => real.fileExists(located(name));
  system.readFile = (name, encoding) => real.readFile(located(name), encoding);
  system.realpath = (name) => real.realpath?.(located(name)) ?? name;
  system.directoryExists = (name) => foldersIn(name).length > 0 || real.directoryExists(located(name));
  system.getDirectories = (name) => [...foldersIn(name), ...real.getDirectories(located(name))];
}
