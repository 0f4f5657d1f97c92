// Shows that the fuzzer can fail: this takes `a * b` for `b * a`, which is wrong only when the order can be seen.
exports.attach = (program, _options, ts) => {
  const swapFactors = (context) => (file) => {
    const visit = (original) => {
      const node = ts.visitEachChild(original, visit, context);
      const isProduct = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AsteriskToken;
      return isProduct ? context.factory.createMultiply(node.right, node.left) : node;
    };
    return visit(file);
  };
  const { emit } = program;
  program.emit = (file, writeFile) => emit(file, writeFile, undefined, false, { before: [swapFactors] });
  return { calls: () => [] };
};
