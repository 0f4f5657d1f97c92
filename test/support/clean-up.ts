// Test files share a process, so that TypeScript is loaded and warmed up once. What each leaves is removed after it.
export const cleanUps: (() => void)[] = [];
