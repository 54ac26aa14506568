/** Internal: Hachemeister's linear trend. */
package org.sparkcredibility.model.method.regression;
