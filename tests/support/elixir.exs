# elixir.exs SOURCE FOLDER: writes the module's .beam, and its Core Erlang as MODULE.FLAVOUR.
[source, folder] = System.argv()
[{module, beam}] = Code.compile_file(source)
File.write!(Path.join(folder, "#{module}.beam"), beam)

{:ok, {_, debug_info: {:debug_info_v1, backend, data}}} = :beam_lib.chunks(beam, [:debug_info])
{:ok, forms} = backend.debug_info(:erlang_v1, module, data, [])

for flavour <- [:to_core, :to_core0] do
  {:ok, _, core} = :compile.noenv_forms(forms, [flavour, :binary])
  File.write!(Path.join(folder, "#{module}.#{flavour}"), IO.chardata_to_string(:core_pp.format(core)))
end
