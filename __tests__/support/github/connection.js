/** An error as GitHub's GraphQL gives it, with a `type`. Any other error is a fault of the query or the server. */
export const typed = (type, message) => Object.assign(new Error(message), { type });

export const forbidden = () => typed('FORBIDDEN', 'Resource not accessible by integration');

/**
 * A page of a list. With `keyOf`, a rising number, a cursor survives changes to the list; else it is a position.
 * `present` makes a node, and is called only for this page.
 */
export function connection(list, { first, last, after }, present = (each) => each, keyOf = undefined) {
  const start = !after
    ? 0
    : keyOf
      ? list.findLastIndex((each) => keyOf(each) <= Number(atob(after))) + 1
      : Number(atob(after));
  const end = Math.min(list.length, start + (first ?? 0));
  return {
    totalCount: list.length,
    pageInfo: {
      hasNextPage: end < list.length,
      endCursor: end > start ? btoa(keyOf ? keyOf(list[end - 1]) : end) : null,
    },
    nodes() {
      if (last || !(first >= 1 && first <= 100))
        throw new Error('a connection needs `first`, from 1 to 100.');
      return list.slice(start, end).map(present);
    },
  };
}
