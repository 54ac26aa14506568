/**
 * Internal: a contract's history, and what a method is: its steps, formula and exhibits. No Spark.
 */
package org.sparkcredibility.model;
