import { Command, InvalidArgumentError, Option } from 'commander';
import { VERSION } from '../files/version.js';
import { fromFinnishDate } from '../finland/time.js';
import { LANGUAGES } from '../mapping/language.js';

/** The commands and their options. Each command's code loads only when it runs. */
export function createProgram(): Command {
  const program = new Command('kanta-adapter')
    .description("A FHIR service between a Finnish EHR and Kanta's prescription search.")
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help for the usage.');
  addServiceCommands(program);
  addFetchCommand(program);
  addFileCommands(program);
  addSyncCommands(program.command('sync').description('patient lists and their runs'));
  addAuditCommands(program.command('audit').description('the audit log'));
  withSettings(program.command('storage').description('the database').command('copy'))
    .description("copy a stopped service's SQLite data into an empty PostgreSQL database")
    .requiredOption('--to <URL>', 'the postgres:// URL; PGPASSWORD can give its password')
    .action(lazily(async () => (await import('./storage-copy.js')).runStorageCopy));
  return program;
}

function addServiceCommands(program: Command): void {
  program
    .command('demo')
    .description('the sandbox and the adapter together, with throw-away keys')
    .option('--port <N>', "the adapter's port; 0 takes a free one", wholeNumber(65_535), 3000)
    .action(lazily(async () => (await import('./demo.js')).runDemo));
  program
    .command('init [DIR]')
    .description('write a settings file, a storage key and a first API key')
    .action(lazily(async () => (await import('./init.js')).runInit));
  program
    .command('keys')
    .description('API keys')
    .command('new')
    .description('print a new API key and the settings line for it')
    .action(lazily(async () => (await import('./keys.js')).runKeysNew));
  program
    .command('schema')
    .description("print the settings' JSON Schema, for editors")
    .action(lazily(async () => (await import('./init.js')).runSchema));
  withSettings(program.command('serve'))
    .description('run the service')
    .action(lazily(async () => (await import('./serve.js')).runServe));
  withSettings(program.command('check'))
    .description('check the settings, certificates, TLS handshake and database')
    .action(lazily(async () => (await import('./check.js')).runCheck));
  program
    .command('sandbox')
    .description('the simulated Kanta alone')
    .option('--port <N>', 'the port', wholeNumber(65_535), 8443)
    .option('--host <ADDRESS>', 'the address to listen on', '127.0.0.1')
    .option('--dir <DIR>', 'where its certificates are kept', 'sandbox')
    .option('--seed <N>', 'the seed of the generated patients', wholeNumber(), 1)
    .option('--latency <MS>', 'how long each answer takes', wholeNumber(), 0)
    .option('--prescriptions <N>', 'for each generated patient', wholeNumber())
    .option('--patients <N>', 'write so many identity codes to DIR/patients.txt', wholeNumber())
    .option('--load <FILE...>', 'serve your own Bundles or resources')
    .action(lazily(async () => (await import('./sandbox.js')).runSandbox));
}

function addFetchCommand(program: Command): void {
  withUser(withSettings(program.command('fetch <CODE...>')), 'the user who asks')
    .description(
      "ask Kanta for patients' prescriptions, audited; - reads codes from standard input",
    )
    .addOption(choice('--format <FORMAT>', 'what to print', ['table', 'summary', 'fhir']))
    .addOption(new Option('--raw', "print Kanta's own bytes").conflicts('format'))
    .addOption(choice('--language <CODE>', 'the code names', LANGUAGES))
    .addOption(
      new Option('--medication-list <SELECT>', 'ask for the medication list instead').choices([
        'current',
        'discontinued',
        'history',
      ]),
    )
    .option('--medicine-id <OID>', 'the medicine of a history')
    .option('--client <ID>', 'the client to ask as, if there are several')
    .action(lazily(async () => (await import('./fetch.js')).runFetch));
}

function addFileCommands(program: Command): void {
  const mappings = new Option('--mappings <DIR>', 'a folder that overrides files of mappings/');
  program
    .command('map <FILE...>')
    .description('map a saved Kanta answer from files or a folder; - is standard input')
    .addOption(choice('--format <FORMAT>', 'what to print', ['fhir', 'summary', 'table']))
    .addOption(choice('--language <CODE>', "the summary's code names", LANGUAGES))
    .option('--explain', 'list every repair')
    .addOption(mappings)
    .action(lazily(async () => (await import('./map.js')).runMap));
  program
    .command('validate <FILE...>')
    .description('validate resources, or a folder of them, and print an OperationOutcome for each')
    .option('--profile <NAME_OR_URL>', 'the profile to check against')
    .option('--definitions <FILE...>', 'your own StructureDefinitions, in JSON or XML')
    .addOption(mappings)
    .action(lazily(async () => (await import('./validate.js')).runValidate));
  program
    .command('profiles')
    .description('profile authoring')
    .command('check <DIR>')
    .description("check profiles against ODA's authoring rules")
    .option('--prefix <TEXT>', "the prefix of every profile's name")
    .option('--fhir-version <VERSION>', 'the FHIR version that every profile must have')
    .option('--skip <RULE...>', 'rules to leave out')
    .action(lazily(async () => (await import('./profiles-check.js')).runProfilesCheck));
}

function addSyncCommands(sync: Command): void {
  const command = (usage: string): Command =>
    withSettings(sync.command(usage)).option(
      '--client <ID>',
      "the list's client, if there are several",
    );
  withUser(
    command('import <NAME> <FILE>'),
    'the responsible user; a list that exists keeps its own',
  )
    .description("set a list's patients from a CSV, text or .xlsx file; - is standard input")
    .option('--schedule <CRON>', 'when the list runs')
    .option('--time-zone <ZONE>', "the schedule's time zone")
    .option('--expires-at <DATE>', 'when the list is deleted', fromFinnishDate)
    .option('--webhook <NAME>', 'a destination from the settings')
    .action(lazily(async () => (await import('./sync-import.js')).runSyncImport));
  command('run <NAME>')
    .description('run a list now, and wait for its end')
    .action(lazily(async () => (await import('./sync-run.js')).runSyncRun));
  command('status [NAME]')
    .description('print the lists with their latest runs')
    .action(lazily(async () => (await import('./sync-run.js')).runSyncStatus));
}

function addAuditCommands(audit: Command): void {
  withSettings(audit.command('verify'))
    .description('verify the hash chains, seal them and print the head')
    .option('--expect <HEAD>', 'a head that was printed earlier, to detect a cut tail')
    .option('--from <HEAD>', 'the head of an earlier verification, to check only what came after')
    .action(lazily(async () => (await import('./audit.js')).runAuditVerify));
  withSettings(audit.command('export'))
    .description('export records as FHIR AuditEvents or for Excel')
    .addOption(choice('--format <FORMAT>', 'the format', ['ndjson', 'csv']))
    .option('--patient <CODE>', "one patient's records; - reads the code from standard input")
    .option('--user <ID>', "one user's records")
    .option('--from <DATE>', 'the first day or time', fromFinnishDate)
    .option('--to <DATE>', 'the last day or time', fromFinnishDate)
    .action(lazily(async () => (await import('./audit.js')).runAuditExport));
}

function lazily<Args extends unknown[]>(
  load: () => Promise<(...args: Args) => number | Promise<number>>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load())(...args);
  };
}

function withSettings(command: Command): Command {
  const option = new Option('--config <FILE>', 'the settings; without it, the environment alone');
  return command.addOption(option.env('KANTA_ADAPTER_CONFIG'));
}

function withUser(command: Command, whoIsUser: string): Command {
  return command
    .option('--user-id <ID>', whoIsUser)
    .option('--user-name <NAME>', "that user's name")
    .option('--auth-method <CODE>', 'how that user was authenticated')
    .option('--reason <CODE>', 'the reason for the queries')
    .option('--organization <OID>', "one of the client's organisations")
    .option('--unit-id <OID>', "the user's unit")
    .option('--unit-name <NAME>', "that unit's name")
    .option('--context <NAME=VALUE...>', 'context fields that mappings/request.yaml declares');
}

/** The first value is the default. */
function choice(flags: string, description: string, values: readonly string[]): Option {
  return new Option(flags, description).choices(values).default(values[0]);
}

function wholeNumber(max = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number up to ${max}.`);
  };
}
