/** The routes and schemas of an OpenAPI document, which other tests hold to the real answers. */
export function routesAndSchemas({ paths, components }) {
  const resolved = (part) =>
    part.$ref
      ? part.$ref
          .split('/')
          .slice(2)
          .reduce((at, key) => at[key], components)
      : part;
  const contents = ({ content = {} }, name) =>
    Object.entries(content).flatMap(([type, { schema }]) => factsOf(schema, `${name} ${type}`));

  function factsOf(given, path) {
    // An enum or a list may be written in place. An object keeps its name.
    const schema = ['string', 'array'].includes(resolved(given).type) ? resolved(given) : given;
    const options = schema.oneOf ?? schema.anyOf ?? [schema];
    const kinds = options.flatMap(
      (each) => each.$ref?.split('/').at(-1) ?? each.type ?? (each.const ? 'string' : 'any'),
    );
    return [
      `${path}: ${[...new Set(kinds)].sort().join('|')}`,
      ...options.flatMap(({ items, properties = {}, required = [], ...rest }) => [
        ...[rest.const ?? rest.enum ?? []].flat().map((value) => `${path} = ${value}`),
        ...(items ? factsOf(items, `${path}[]`) : []),
        ...Object.entries(properties).flatMap(([name, inner]) =>
          factsOf(inner, `${path}.${name}${required.includes(name) ? '' : '?'}`),
        ),
      ]),
    ];
  }

  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, route]) => {
      const parameters = route.parameters.map(resolved);
      const required = parameters.filter((each) => each.required).map(({ name }) => name);
      const successes = Object.entries(route.responses).filter(([status]) => status < 400);
      const facts = [
        route.operationId,
        JSON.stringify(route.security),
        `requires ${required.sort().join() || 'nothing'}`,
        parameters.map((each) => `${each.in} ${each.name}`),
        // Only the media type: the schemas of bodies have their own lines.
        Object.keys(route.requestBody?.content ?? {}).map((type) => `takes ${type}`),
        successes.map(([status, response]) => [
          contents(response, status),
          Object.keys(response.headers).map((name) => `${status} ${name}`),
        ]),
      ];
      return [`route ${method.toUpperCase()} ${path}`, facts.flat(3)];
    }),
  );
  const bodies = JSON.stringify(
    Object.values(paths)
      .flatMap(Object.values)
      .map((each) => each.requestBody),
  );
  const schemas = Object.entries(components.schemas).map(([name, schema]) => [
    `schema ${name}`,
    [
      ...factsOf(schema, ''),
      ...(bodies.includes(`/${name}"`) ? [`requires ${schema.required?.join() || 'nothing'}`] : []),
    ],
  ]);
  return [...routes, ...schemas];
}
