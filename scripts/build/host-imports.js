// A bundle is a script, so that V8 can cache its bytecode. A script has no `import`, and asks its host instead.
import { isBuiltin } from 'node:module';
import ts from 'typescript';

/** The bundle's name for the `BundleHost` of src/effects/bundle/run-bundle.ts. */
export const HOST = 'bundleHost';

/** What an import binds, as the left side of a declaration. */
function patternOf({ name, namedBindings }) {
  if (namedBindings && ts.isNamespaceImport(namedBindings) && name === undefined)
    return namedBindings.name.text;
  const named = (namedBindings?.elements ?? []).map(
    (each) => `${(each.propertyName ?? each.name).getText()}: ${each.name.text}`,
  );
  return `{ ${[...(name ? [`default: ${name.text}`] : []), ...named].join(', ')} }`;
}

/** To import one of Node's own modules would load every part of it, and to require it does not. */
const loadingOf = (specifier) =>
  isBuiltin(specifier) ? `${HOST}.builtIn('${specifier}')` : `await ${HOST}.import('${specifier}')`;

function replacementOf(node, { isBundled, pathFromBundle }) {
  if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
    if (node.parent.name?.text !== 'url')
      throw new Error('a bundled module can use only the url of import.meta');
    return `({ url: new URL(${JSON.stringify(pathFromBundle)}, ${HOST}.url).href })`;
  }
  if (node.kind === ts.SyntaxKind.ImportKeyword && ts.isCallExpression(node.parent)) {
    const [specifier] = node.parent.arguments;
    return ts.isStringLiteralLike(specifier) && isBundled(specifier.text) ? undefined : `${HOST}.import`;
  }
  if (ts.isImportDeclaration(node) && !isBundled(node.moduleSpecifier.text)) {
    const loaded = `${loadingOf(node.moduleSpecifier.text)};`;
    return node.importClause ? `const ${patternOf(node.importClause)} = ${loaded}` : loaded;
  }
  return undefined;
}

/**
 * A module's code, with what `isBundled` refuses imported through the host, and with the `import.meta.url` that it
 * has unbundled. `pathFromBundle` leads to the module.
 */
export function withHostImports(code, options) {
  const file = ts.createSourceFile('module.js', code, ts.ScriptTarget.Latest, true);
  let [result, copiedTo] = ['', 0];
  const visit = (node) => {
    const replacement = replacementOf(node, options);
    if (replacement === undefined) return void ts.forEachChild(node, visit);
    result += code.slice(copiedTo, node.getStart()) + replacement;
    copiedTo = node.getEnd();
  };
  visit(file);
  return result + code.slice(copiedTo);
}
