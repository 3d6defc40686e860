// What a user of the package can name or reach, read from its declaration files.
import ts from 'typescript';
import { declarationProgram } from './package.js';

export interface Surface {
  /** Every export's declaration without comments, and then those of the unexported types that they name. */
  readonly text: string;
  /** Exports, and named methods of exported classes and interfaces, that have no doc comment. */
  readonly undocumented: readonly string[];
}

const printer = ts.createPrinter({ removeComments: true });

const isPrivate = (node: ts.Declaration): boolean =>
  Boolean(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

const isOurs = (node: ts.Node): boolean => !node.getSourceFile().fileName.includes('/node_modules/');

function print(node: ts.Declaration): string {
  const { factory } = ts;
  const shown = ts.isClassDeclaration(node)
    ? factory.updateClassDeclaration(
        node,
        ...([node.modifiers, node.name, node.typeParameters, node.heritageClauses] as const),
        node.members.filter((member) => ts.isConstructorDeclaration(member) || !isPrivate(member)),
      )
    : node;
  // Which file a type lives in is no part of the API.
  const text = printer
    .printNode(ts.EmitHint.Unspecified, shown, node.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\(["'][^"']+["']\)\./g, '');
  return ts.isVariableDeclaration(node) ? `const ${text};` : text;
}

export function readSurface(entries: readonly (readonly [string, string])[]): Surface {
  const program = declarationProgram(entries.map(([, file]) => file));
  const checker = program.getTypeChecker();
  const target = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const declarations = (symbol: ts.Symbol): ts.Declaration[] => symbol.declarations?.filter(isOurs) ?? [];
  const byName = (a: ts.Symbol, b: ts.Symbol): number => Number(a.name > b.name) - Number(a.name < b.name);
  const hasDoc = (symbol: ts.Symbol): boolean => symbol.getDocumentationComment(checker).length > 0;

  const modules = entries.map(([name, file]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
    return { name, exports: [...checker.getExportsOfModule(module)].sort(byName) };
  });
  const exported = new Set(modules.flatMap(({ exports }) => exports.map(target)));

  const reached = new Set(exported);
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const { Type, TypeParameter, Function: Fn, BlockScopedVariable } = ts.SymbolFlags;
    const named = symbol && target(symbol);
    if (named && named.flags & ((Type & ~TypeParameter) | Fn | BlockScopedVariable)) reached.add(named);
    if (!(ts.isClassElement(node) && isPrivate(node))) ts.forEachChild(node, visit);
  };
  for (const symbol of reached) declarations(symbol).forEach(visit);

  const lines: string[] = [];
  const undocumented: string[] = [];
  for (const { name: entry, exports } of modules) {
    lines.push(`// ${entry}\n`);
    for (const alias of exports) {
      const symbol = target(alias);
      const renamed = alias.name === symbol.name ? '' : `/* as ${alias.name} */ `;
      lines.push(
        `${declarations(symbol)
          .map((node) => `export ${renamed}${print(node)}`)
          .join('\n')}\n`,
      );
      if (!hasDoc(symbol)) undocumented.push(`${entry}: ${alias.name}`);
      if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) continue;
      for (const member of checker.getDeclaredTypeOfSymbol(symbol).getProperties()) {
        const isPublic = declarations(member).some((node) => !isPrivate(node));
        const isMethod = checker.getTypeOfSymbol(member).getCallSignatures().length > 0;
        // Methods keyed by a well-known symbol are documented by the language.
        if (!isPublic || !isMethod || member.name.startsWith('__@')) continue;
        if (!hasDoc(member)) undocumented.push(`${entry}: ${alias.name}.${member.name}`);
      }
    }
  }
  const hidden = [...reached].filter((symbol) => !exported.has(symbol) && declarations(symbol).length);
  lines.push('// Named by the above, but not exported\n');
  lines.push(...hidden.sort(byName).map((symbol) => `${declarations(symbol).map(print).join('\n')}\n`));
  return { text: lines.join('\n'), undocumented };
}
