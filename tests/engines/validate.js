// node validate.js FILE: prints what Khronos's validator finds, and fails on an error or a warning.
import {readFileSync} from 'node:fs';
import validator from 'gltf-validator';

const {issues} = await validator.validateBytes(new Uint8Array(readFileSync(process.argv[2])));
for (const issue of issues.messages.filter((message) => message.severity < 2)) {
    console.error(`${issue.code} at ${issue.pointer}: ${issue.message}`);
}
process.exit(issues.numErrors + issues.numWarnings > 0 ? 1 : 0);
