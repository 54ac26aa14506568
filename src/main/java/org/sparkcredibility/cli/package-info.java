/** The commands, the job file and the exit statuses. Internal: may change in any release. */
package org.sparkcredibility.cli;
