/** Internal: reads a job file and the arguments that override it. */
package org.sparkcredibility.input.jobfile;
