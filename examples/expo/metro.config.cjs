const { getDefaultConfig } = require("expo/metro-config");
const { withInlinable } = require("ts-inlinable/metro");

const config = getDefaultConfig(__dirname);

// run.mjs sets PLAIN for the export that it compares ours with.
module.exports = process.env.PLAIN ? config : withInlinable(config, { auto: true });
