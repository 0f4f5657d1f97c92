// Preloaded with `node --require`, this keeps Expo's command on this computer.
const { createRequire } = require("node:module");

// Without the last, the dev server downloads React Native's debugger.
Object.assign(process.env, { CI: "1", EXPO_OFFLINE: "1", EXPO_NO_TELEMETRY: "1", EXPO_UNSTABLE_HEADLESS: "1" });

// Even then, Expo looks for its address on the local network.
const loopback = { iname: null, address: "127.0.0.1", gateway: null, internal: true };
const fromExpo = createRequire(require.resolve("expo/package.json", { paths: [process.cwd()] }));
Object.assign(fromExpo("lan-network"), { lanNetwork: async () => loopback, lanNetworkSync: () => loopback });
