/** Internal: lists and unpacks files, and opens those that Spark's readers take. */
package org.sparkcredibility.input.file;
