import Config

config :shop, currency: if(config_env() == :test, do: "TST", else: "EUR")
config :logger, level: :info
