/** Internal: opens what a job names, and filters and unpivots it. */
package org.sparkcredibility.input;
