/** One list of fields drives both a format string and the parser of its result, so the two cannot drift. */
export class Fields<Name extends string> {
  readonly format: string;
  private readonly names: Name[];

  constructor(formats: Record<Name, string>) {
    this.names = Object.keys(formats) as Name[];
    this.format = Object.values(formats).join('\t');
  }

  /** Fields that are plain tmux variables, under their own names. */
  static of<const Variable extends string>(variables: Variable[]): Fields<Variable> {
    return new Fields(Object.fromEntries(variables.map((name) => [name, `#{${name}}`])) as Record<Variable, string>);
  }

  parse(line = ''): Record<Name, string> {
    const values = line.split('\t');
    const record = {} as Record<Name, string>;
    this.names.forEach((name, index) => (record[name] = values[index] ?? ''));
    return record;
  }
}
