function result = bound(varargin)
    %BOUND Compute a bound on the ML frame error rate.
    %   R = polarspectrum.bound(NAME, VALUE, ...) takes the options of "polarspectrum bound", and
    %   'files' as compare does. R.bound has an entry for each of R.ebn0_db and R.esn0_db.
    %   'kind' is 'union', 'tangential-sphere', 'rcu', 'integrated-rcu', 'meta-converse' or
    %   'normal'.
    %
    %     r = polarspectrum.bound('length', 64, 'dimension', 32, 'w_end', 12, 'ebn0_db', 2:6);
    result = polarspectrum.internal.call('bound', varargin);
end
