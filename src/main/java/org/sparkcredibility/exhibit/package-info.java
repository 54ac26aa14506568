/** Internal: what a summary, a report or an explanation shows, as data: tables, charts and text. */
package org.sparkcredibility.exhibit;
