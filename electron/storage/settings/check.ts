import type * as z from 'zod';
import { shapeWithThemes, type Settings } from '../../../shared/settings/settings';
import { closestName } from './suggest';

const MAX_CHOICES_LISTED = 10;
const MAX_QUOTED_LENGTH = 60;

const TYPE_NAMES: Record<string, string> = {
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  string: 'text in double quotes',
  array: 'a list in [ ]',
  record: 'an object in { }',
};

export function quote(value: unknown): string {
  const json = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  return json.length > MAX_QUOTED_LENGTH ? `${json.slice(0, MAX_QUOTED_LENGTH)}…` : json;
}

export function didYouMean(written: string, names: readonly string[]): string {
  const name = closestName(written, names);
  return name === undefined ? '' : `; did you mean "${name}"?`;
}

function describeIssue(issue: z.core.$ZodIssue): string {
  const found = `found ${quote(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}, ${found}`;
    case 'too_small':
      return issue.origin === 'string' ? 'it cannot be empty' : `expected at least ${issue.minimum}, ${found}`;
    case 'too_big':
      return `expected at most ${issue.maximum}, ${found}`;
    case 'invalid_value': {
      const choices = issue.values.map(String);
      const hint = typeof issue.input === 'string' ? didYouMean(issue.input, choices) : '';
      if (choices.length > MAX_CHOICES_LISTED) return `${quote(issue.input)} is not a known name${hint}`;
      return `expected one of ${choices.map(quote).join(', ')}, ${found}${hint}`;
    }
    default:
      return `${issue.message}, ${found}`;
  }
}

/** The value as the app uses it, or what is wrong with it in the user's terms. */
export function checkSetting(
  key: keyof Settings,
  value: unknown,
  ownThemes: string[] = [],
): { value: unknown } | { problem: string } {
  const result = shapeWithThemes(ownThemes)[key].safeParse(value, { reportInput: true });
  if (result.success) return { value: result.data };
  const [issue] = result.error.issues;
  if (issue?.code === 'invalid_value' && typeof issue.input === 'string') {
    const written = issue.input.trim().toLowerCase().replace(/\s+/g, '-');
    const meant = issue.values.find((name) => String(name).toLowerCase() === written);
    const [entry] = issue.path;
    if (meant !== undefined)
      return checkSetting(key, entry === undefined ? meant : { ...(value as object), [entry]: meant }, ownThemes);
  }
  return { problem: result.error.issues.slice(0, 1).map(describeIssue).join() };
}
