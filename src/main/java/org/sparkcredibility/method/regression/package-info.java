/** The regression method. Internal: may change in any release. */
package org.sparkcredibility.method.regression;
