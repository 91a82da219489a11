export const ISSUE_TEMPLATE_FOLDER = '.github/ISSUE_TEMPLATE';
export const ISSUE_TEMPLATE_FILE = '.github/ISSUE_TEMPLATE.md';
export const PULL_TEMPLATE_FOLDER = '.github/PULL_REQUEST_TEMPLATE';
export const PULL_TEMPLATE_FILE = '.github/pull_request_template.md';

/** Everything that `loadTemplates` reads, so that a run can fetch it in one request. */
export const TEMPLATE_FILES = [ISSUE_TEMPLATE_FILE, PULL_TEMPLATE_FILE];
export const TEMPLATE_FOLDERS = [ISSUE_TEMPLATE_FOLDER, PULL_TEMPLATE_FOLDER];
