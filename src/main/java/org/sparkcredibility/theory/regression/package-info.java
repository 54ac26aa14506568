/** Hachemeister's regression model. Internal: may change in any release. */
package org.sparkcredibility.theory.regression;
