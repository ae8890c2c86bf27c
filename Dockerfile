FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
# No dependency needs its install script, and the source for our own is not here yet.
RUN npm ci --ignore-scripts
COPY nest-cli.json tsconfig.json tsconfig.build.json ./
COPY scripts scripts
COPY src src
# The one optional dependency is a SQLite driver, and this Node has its own.
RUN npm run build && npm prune --omit=dev --omit=optional --ignore-scripts

FROM node:24-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/definitions definitions
COPY --from=build /app/dist dist
COPY mappings mappings
COPY config/adapter.example.yaml config/
RUN mkdir /data && chown node:node /data

USER node
WORKDIR /data
VOLUME /data
ENV NODE_ENV=production KANTA_ADAPTER__SERVER__HOST=0.0.0.0
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "net.connect(3000, '127.0.0.1', () => process.exit())"]
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
CMD ["serve", "--config", "/data/adapter.yaml"]
