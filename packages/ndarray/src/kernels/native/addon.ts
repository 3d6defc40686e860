// Loads the addon through `process.dlopen`, so that nothing here imports from Node.

/** The functions that the files in native/ register. Each kernel family declares its own. */
export interface Addon {
  /** The instruction sets that this processor runs, best first. */
  supportedIsas(): string[];
  adviseHugePages(data: ArrayBufferView): void;
}

export function addonFile(
  folder: string,
  isa: string,
  { platform, arch }: { readonly platform: string; readonly arch: string } = process,
): string {
  return `${folder}/${platform}-${arch}-${isa}.node`;
}

/** There is one addon for each instruction set, and a 'probe' that tells which are safe to load. */
export function loadAddon(folder: string, isa: string): Addon {
  const module = { exports: {} };
  try {
    process.dlopen(module, addonFile(folder, isa));
  } catch (cause) {
    const remedy =
      'install a release tarball, or from git with a C++ compiler; a bundle must keep ndshare external';
    throw new Error(`${(cause as Error).message} (${remedy})`, { cause });
  }
  return module.exports as Addon;
}

/** The instruction sets that this processor runs, best first. The portable addon can stand in for the probe. */
export function probeIsas(folder: string): string[] {
  try {
    return loadAddon(folder, 'probe').supportedIsas();
  } catch {
    return loadAddon(folder, 'portable').supportedIsas();
  }
}

/** What the addons in `folder` can run here, best first; nothing if they do not load. */
export function supportedIsas(folder: string): string[] {
  try {
    return probeIsas(folder);
  } catch {
    return [];
  }
}
