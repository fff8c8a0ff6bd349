# The lightest tank that holds ten cubic metres. Build the plugin first: dotnet build examples/plugin
problem:
  variables:
    radius: {min: 0.3, max: 1, unit: m}
    length: {min: 0, max: 12, unit: m}
  plugin:
    assembly: bin/Tank.dll
    type: Examples.Tank
    outputs: [mass, volume]
  minimize: mass
  constraints: [volume >= 10]
stop: {evaluations: 3000}
