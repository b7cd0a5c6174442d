import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['{shared,electron,renderer,scripts}/**/*.test.{ts,js}'], testTimeout: 30_000 },
});
