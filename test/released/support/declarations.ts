// Reads the package's .d.ts files as a user's compiler would.
import ts from 'typescript';
import { projectPath } from '../../support/files.js';
import { ENTRIES, fileOfEntry } from './product.js';

const program = ts.createProgram(
  ENTRIES.map((entry) => fileOfEntry(entry, 'types')),
  {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    strict: true,
    types: [],
    lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'],
  },
);
const checker = program.getTypeChecker();
const OUR_FOLDER = projectPath('dist/').replaceAll('\\', '/');

/** Each export, once for each meaning: a class is both a value and a type. */
export function declaredExports(entry) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(fileOfEntry(entry, 'types')));
  return checker.getExportsOfModule(module).flatMap((exported) => {
    const { name } = exported;
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const isTypeOnly = exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
    return [
      symbol.flags & ts.SymbolFlags.Value &&
        !isTypeOnly && { name, kind: 'value', type: checker.getTypeOfSymbol(symbol) },
      symbol.flags & ts.SymbolFlags.Type && {
        name,
        kind: 'type',
        type: checker.getDeclaredTypeOfSymbol(symbol),
      },
    ].filter(Boolean);
  });
}

const isOurs = (declaration) => declaration?.getSourceFile().fileName.startsWith(OUR_FOLDER);
const isForeign = ({ symbol, objectFlags }) =>
  symbol?.declarations?.length > 0 &&
  !(objectFlags & ts.ObjectFlags.Mapped) &&
  !symbol.declarations.some(isOurs);

/** A policy's `model` is only ever handed back to the library. */
const OPAQUE = 'model';

function membersUnder(path, type, stops, above = []) {
  if (above.includes(type)) return [];
  const into = (inner, innerType) =>
    stops.has(innerType) || stops.has(checker.getNonNullableType(innerType))
      ? []
      : membersUnder(inner, innerType, stops, [...above, type]);
  if (type.isStringLiteral()) return [`${path} = '${type.value}'`];
  if (type.isUnion()) return type.types.flatMap((each) => into(path, each));
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
  if (checker.isArrayLikeType(type)) return into(`${path}[]`, type.getNumberIndexType());
  if (type.symbol?.name === 'Promise') return into(path, checker.getAwaitedType(type));
  if (isForeign(type)) return [];

  const ofCalls = type.getCallSignatures().flatMap((signature) => [
    ...signature.parameters.flatMap((parameter, index) => {
      const argument = `${path}(${index + 1})`;
      return [argument, ...into(argument, checker.getTypeOfSymbol(parameter))];
    }),
    ...into(`${path}()`, signature.getReturnType()),
  ]);
  const ofProperties = checker
    .getPropertiesOfType(type)
    .filter(({ name, declarations = [] }) => name !== 'prototype' && declarations.every(isOurs))
    .flatMap((property) => {
      const member = `${path}.${property.name}`;
      return [member, ...(property.name === OPAQUE ? [] : into(member, checker.getTypeOfSymbol(property)))];
    });
  return [...ofCalls, ...ofProperties];
}

/**
 * Members at any depth, by the exported names alone, so that inner types may be renamed. `f(1).x` is a member of the first
 * argument, `f().x` one of the result, and `x = 'a'` a choice. `brief` does not spell an exported type out where it is used.
 */
export function declaredMembers(entry, { brief = false } = {}) {
  const named = ENTRIES.flatMap(declaredExports).filter(({ kind }) => kind === 'type');
  const stops = new Set(brief ? named.map(({ type }) => type) : []);
  return declaredExports(entry).flatMap(({ name, type }) => membersUnder(name, type, stops));
}
