/** Internal: opens what a job names, derives columns, and filters and unpivots it. */
package org.sparkcredibility.input;
