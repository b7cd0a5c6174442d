import { DEFAULT_SETTINGS, SETTING_NAMES, settingsSchema } from '../../../shared/settings/settings';

export const SCHEMA_FILE_NAME = 'config.schema.json';

/** Every setting is commented out, so that the file pins no default and any line can be switched on alone. */
export function starterText(): string {
  const entries = SETTING_NAMES.flatMap((name) => [
    '',
    `  // ${settingsSchema.shape[name].description}`,
    `  // "${name}": ${JSON.stringify(DEFAULT_SETTINGS[name])},`,
  ]);
  return [
    "// Mullion's settings. Changes apply when you save. Comments and trailing commas are allowed.",
    '// To change a setting, remove the // in front of it. The values shown are the defaults.',
    '{',
    `  "$schema": "./${SCHEMA_FILE_NAME}",`,
    ...entries,
    '}',
    '',
  ].join('\n');
}
