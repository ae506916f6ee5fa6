defmodule Shop.MixProject do
  use Mix.Project

  def project, do: [app: :shop, version: "0.1.0", elixirc_paths: paths(Mix.env())]
  def application, do: [mod: {Shop.Application, []}, extra_applications: [:logger]]

  defp paths(:test), do: ["lib", "test/support"]
  defp paths(_), do: ["lib"]
end
