FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/CMfgTwin.Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY scenarios /app/scenarios
USER app
WORKDIR /home/app
ENTRYPOINT ["/app/cmfgtwin"]
