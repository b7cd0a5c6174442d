import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { settingsJsonSchema } from '../../../shared/settings/settings';
import { settingsManual } from './testing/manual';

// `npm run test:unit -- manual -u` writes these files again.
it.each([
  ['settings.md', settingsManual()],
  ['config.schema.json', JSON.stringify(settingsJsonSchema())],
])('docs/%s is current', async (name, text) => {
  const filepath = fileURLToPath(new URL(`../../../docs/${name}`, import.meta.url));
  await expect(await format(text, { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(filepath);
});
